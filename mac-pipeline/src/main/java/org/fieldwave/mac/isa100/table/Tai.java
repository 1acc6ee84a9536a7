package org.fieldwave.mac.isa100.table;

import java.time.Instant;

/** Network time is TAI, counted from 1958. On the air it is given in binary fractions of a second. */
public final class Tai {
    public static final long SECOND_NS = 1_000_000_000L;
    public static final long MILLISECOND_NS = 1_000_000;

    /** Slots start afresh four times a second. */
    public static final long QUARTER_NS = SECOND_NS / 4;

    /** Slot lengths and time corrections are in 2^-20 s. */
    public static final int FINE_BITS = 20;

    /** Advertisements and alerts give the time in 2^-15 s. */
    public static final int COARSE_BITS = 15;

    /** From 1958 to 1970, and the 37 s by which TAI has been ahead of UTC since 2017. */
    private static final long UNIX_EPOCH_SECONDS = 378_691_200 + 37;

    private Tai() {}

    /** In nanoseconds. */
    public static long of(Instant utc) {
        return (utc.getEpochSecond() + UNIX_EPOCH_SECONDS) * SECOND_NS + utc.getNano();
    }

    /** The nanoseconds in a count of 2^-bits s, rounded down. */
    public static long toNs(long ticks, int bits) {
        return (ticks >> bits) * SECOND_NS + (((ticks & ((1L << bits) - 1)) * SECOND_NS) >> bits);
    }

    /** The nearest count of 2^-bits s. */
    public static long toTicks(long ns, int bits) {
        long fraction = ((Math.floorMod(ns, SECOND_NS) << bits) + SECOND_NS / 2) / SECOND_NS;
        return (Math.floorDiv(ns, SECOND_NS) << bits) + fraction;
    }
}
