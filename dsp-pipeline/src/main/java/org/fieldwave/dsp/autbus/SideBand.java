package org.fieldwave.dsp.autbus;

import java.util.List;
import java.util.Locale;

/** One half of the subcarriers (7.2.1). One side band of one symbol, a half-side band, has one sender. */
public enum SideBand {
    LOWER(1_536_000, 16_896_000),
    UPPER(16_896_000, 32_256_000);

    /** Both, from low to high. */
    public static final List<SideBand> BOTH = List.of(values());

    private final double lowHz;
    private final double highHz;
    private final String label = name().toLowerCase(Locale.ROOT);

    SideBand(double lowHz, double highHz) {
        this.lowHz = lowHz;
        this.highHz = highHz;
    }

    /** The frequency of the band's first subcarrier. */
    public double lowHz() {
        return lowHz;
    }

    /** One spacing above the band's last subcarrier. */
    public double highHz() {
        return highHz;
    }

    /** 0 for the lower band and 1 for the upper, for tables. */
    public int index() {
        return this == LOWER ? 0 : 1;
    }

    @Override
    public String toString() {
        return label;
    }
}
