package org.fieldwave.mac.wiapa.frame;

import java.util.List;

/** The four priorities (8.3.8). */
public enum Priority {
    ALARM(0),
    NORMAL(1),
    PROCESS_DATA(2),
    COMMAND(3);

    private static final List<Priority> BY_RANK = List.of(values());

    private final int rank;

    Priority(int rank) {
        this.rank = rank;
    }

    /** Higher goes first. */
    public int rank() {
        return rank;
    }

    /** By the low two bits. */
    public static Priority of(int rank) {
        return BY_RANK.get(rank & 3);
    }
}
