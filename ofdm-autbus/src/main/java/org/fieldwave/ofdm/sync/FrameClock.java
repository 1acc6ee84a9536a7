package org.fieldwave.ofdm.sync;

import org.fieldwave.dsp.autbus.TransmitMode;

/** Where a frame lies in the {@link SampleHistory}, and how the bus's clock runs through it. */
public final class FrameClock {
    TransmitMode mode = TransmitMode.TM0;
    long number;

    /** The position at which symbol 0's prefix begins. */
    double start;

    /** The stream's samples for each of the bus's. */
    double ratio = 1;

    /** How far a tuner's error has moved the signal up, beyond what the clock explains. */
    double offsetHz;

    /** The unbroken stretch of samples that holds the frame. Whatever lies outside reads as silence. */
    long validFrom;

    long validTo;

    /** Added to a position, this gives the stream's sample index. */
    long streamShift;

    /**
     * Where a symbol's transform begins, in the bus's samples from the frame's start. Three quarters of the prefix are
     * left for senders and echoes that arrive later than the sync signal, and one quarter for earlier ones.
     */
    static int windowOf(TransmitMode mode, int symbol) {
        return symbol * mode.symbolSamples() + mode.prefixSamples() - windowLead(mode);
    }

    /** The delay, in the bus's samples, that a sender in step with the sync signal seems to have. */
    public static int windowLead(TransmitMode mode) {
        return mode.prefixSamples() / 4;
    }

    public TransmitMode mode() {
        return mode;
    }

    public long number() {
        return number;
    }

    public double ratio() {
        return ratio;
    }

    /** The stream's sample index, with its fraction, at which a symbol's prefix begins. */
    public double sampleOf(int symbol) {
        return streamShift + positionOf((double) symbol * mode.symbolSamples());
    }

    /** How many of the frame's symbols were received before the stream broke off. */
    public int symbols() {
        double whole = ((validTo - start) / ratio + windowLead(mode) / 2.0) / mode.symbolSamples();
        return (int) Math.clamp(whole, 0, TransmitMode.SYMBOLS_PER_FRAME);
    }

    double positionOf(double busSamples) {
        return start + busSamples * ratio;
    }

    public void copyFrom(FrameClock other) {
        mode = other.mode;
        number = other.number;
        start = other.start;
        ratio = other.ratio;
        offsetHz = other.offsetHz;
        validFrom = other.validFrom;
        validTo = other.validTo;
        streamShift = other.streamShift;
    }
}
