package org.fieldwave.mac.isa100.table;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.fieldwave.mac.wire.layout.Wire;

/** Where the packets of a graph go next: up to three neighbours, best first, and 0 for each that is missing. */
public record GraphRow(
        @Wire(2) int id,
        @Wire(value = 2, hex = true) int first,
        @Wire(value = 2, hex = true) int second,
        @Wire(value = 2, hex = true) int third)
        implements Row {

    /** The graph that leads to the backbone. */
    public static final int UPLINK = 1;

    public static final int MOST_NEIGHBORS = 3;

    /** Takes the first three. */
    public static GraphRow of(int id, List<Integer> ranked) {
        int[] three = Arrays.copyOf(ranked.stream().mapToInt(Integer::intValue).toArray(), MOST_NEIGHBORS);
        return new GraphRow(id, three[0], three[1], three[2]);
    }

    @Override
    public int index() {
        return id;
    }

    public List<Integer> neighbors() {
        return Stream.of(first, second, third).filter(address -> address != 0).toList();
    }
}
