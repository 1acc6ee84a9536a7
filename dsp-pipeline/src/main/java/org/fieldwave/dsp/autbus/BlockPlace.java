package org.fieldwave.dsp.autbus;

/** Where and how a code block was received. Reused, so whoever keeps one must {@link #copyPlaceFrom copy} it. */
public class BlockPlace {
    WorkingMode mode = WorkingMode.B0;
    long frame;
    int symbol;
    SideBand band = SideBand.LOWER;
    long sample;
    double arrivalNs;
    float snrDb = Float.NaN;

    /** For a block that fails its CRC, the likeliest mode. */
    public final WorkingMode mode() {
        return mode;
    }

    /** The receiver's count of frames: 0 is the first of the stream, and frames that were missed count too. */
    public final long frame() {
        return frame;
    }

    public final int symbol() {
        return symbol;
    }

    public final SideBand band() {
        return band;
    }

    /** Where the symbol begins, prefix included, by the synchronization signal and at the input's rate. */
    public final long sample() {
        return sample;
    }

    /** When this sender's symbol began to arrive, on the receiver's clock, which is 0 at sample 0. */
    public final double arrivalNs() {
        return arrivalNs;
    }

    /** Es/N0 on a subcarrier, over the side band; NaN if not measured. */
    public final float snrDb() {
        return snrDb;
    }

    public final BlockPlace copyPlaceFrom(BlockPlace other) {
        mode = other.mode;
        frame = other.frame;
        symbol = other.symbol;
        band = other.band;
        sample = other.sample;
        arrivalNs = other.arrivalNs;
        snrDb = other.snrDb;
        return this;
    }
}
