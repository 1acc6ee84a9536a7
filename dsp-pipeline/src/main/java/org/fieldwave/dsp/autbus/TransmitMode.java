package org.fieldwave.dsp.autbus;

/** How finely a bus divides its band and its time (tables 18 and 37). All nodes of a bus use the same one. */
public enum TransmitMode {
    TM0(0),
    TM1(1),
    TM2(2),
    TM3(3);

    /** The rate at which the standard defines the signal. */
    public static final double SAMPLE_RATE_HZ = 98_304_000;

    public static final int SYMBOLS_PER_FRAME = 64;

    /** The synchronization signal takes this many symbols of the lower side band, at the start of each frame. */
    public static final int SYNC_SYMBOLS = 2;

    private final int number;
    private final int fftSize;

    TransmitMode(int number) {
        this.number = number;
        fftSize = 4096 >> number;
    }

    /** 0 to 3, as the standard counts. */
    public int number() {
        return number;
    }

    public int fftSize() {
        return fftSize;
    }

    public int prefixSamples() {
        return fftSize / 2;
    }

    public int symbolSamples() {
        return fftSize + prefixSamples();
    }

    public int frameSamples() {
        return SYMBOLS_PER_FRAME * symbolSamples();
    }

    public double spacingHz() {
        return SAMPLE_RATE_HZ / fftSize;
    }

    public int subcarriersPerBand() {
        return fftSize * 5 / 32;
    }

    public double symbolNs() {
        return (double) frameNs() / SYMBOLS_PER_FRAME;
    }

    public long frameNs() {
        return 4_000_000L * fftSize / 4096;
    }
}
