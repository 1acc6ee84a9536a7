package org.fieldwave.mac.dissect;

import java.util.LinkedHashMap;
import java.util.Map;

/** A map that forgets its least recently used entry when full, so that what is on the air cannot exhaust the memory. */
public final class BoundedMap<K, V> extends LinkedHashMap<K, V> {
    private final int capacity;

    public BoundedMap(int capacity) {
        super(16, 0.75f, true);
        this.capacity = capacity;
    }

    @Override
    protected boolean removeEldestEntry(Map.Entry<K, V> eldest) {
        return size() > capacity;
    }
}
