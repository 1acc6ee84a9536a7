package org.fieldwave.upper.lldn;

import java.util.OptionalLong;

/** What a device's integers mean. LLDN does not carry this, so the gateway is told. */
public record Scaling(double perCount, double offset, String unit) {
    public double valueOf(long counts) {
        return offset + counts * perCount;
    }

    /** The nearest count; empty if it does not fit in so many octets. */
    public OptionalLong countsOf(double value, int octets) {
        double counts = Math.rint((value - offset) / perCount);
        return counts >= 0 && counts < (double) (1L << (Byte.SIZE * octets))
                ? OptionalLong.of((long) counts)
                : OptionalLong.empty();
    }
}
