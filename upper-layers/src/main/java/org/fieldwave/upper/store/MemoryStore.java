package org.fieldwave.upper.store;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

final class MemoryStore implements StateStore {
    private final Map<String, byte[]> records = new TreeMap<>();

    @Override
    public Optional<byte[]> read(String name) {
        return Optional.ofNullable(records.get(name)).map(byte[]::clone);
    }

    @Override
    public void write(String name, byte[] record) {
        records.put(name, record.clone());
    }

    @Override
    public List<String> names(String prefix) {
        return records.keySet().stream().filter(name -> name.startsWith(prefix)).toList();
    }
}
