package org.fieldwave.upper.routing;

import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/** Who hears whom, and how well. Nodes are short addresses, and a path is taken to work equally both ways. */
public final class Topology {
    private static final int NOTABLE_DB = 3;

    private final Map<Integer, SortedMap<Integer, Integer>> levelsDbm = new HashMap<>();

    public void connect(int one, int other, int levelDbm) {
        if (one != other) {
            of(one).put(other, levelDbm);
            of(other).put(one, levelDbm);
        }
    }

    /** Whether this path is not known, or is known at a level that differs by more than a few dB. */
    public boolean isNews(int one, int other, int levelDbm) {
        Integer known = of(one).get(other);
        return known == null || Math.abs(known - levelDbm) > NOTABLE_DB;
    }

    public void disconnect(int one, int other) {
        of(one).remove(other);
        of(other).remove(one);
    }

    public void remove(int node) {
        List.copyOf(of(node).keySet()).forEach(other -> disconnect(node, other));
    }

    /** The level in dBm of each neighbour, in order of address. */
    public SortedMap<Integer, Integer> neighbors(int node) {
        return Collections.unmodifiableSortedMap(of(node));
    }

    private SortedMap<Integer, Integer> of(int node) {
        return levelsDbm.computeIfAbsent(node, _ -> new TreeMap<>());
    }
}
