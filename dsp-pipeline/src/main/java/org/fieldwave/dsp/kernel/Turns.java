package org.fieldwave.dsp.kernel;

/** Sine and cosine by table, of an angle in turns. The angle is rounded by at most 0.0016 rad (-56 dB). */
public final class Turns {
    private static final int STEPS = 2048;
    private static final float[] SINE = new float[STEPS];

    static {
        for (int step = 0; step < STEPS; step++) {
            SINE[step] = (float) Math.sin(Math.TAU * step / STEPS);
        }
    }

    private Turns() {}

    public static float sin(double turns) {
        return SINE[step(turns) & (STEPS - 1)];
    }

    public static float cos(double turns) {
        return SINE[(step(turns) + STEPS / 4) & (STEPS - 1)];
    }

    /** The angle of {@code re + j im}, from -0.5 to 0.5. */
    public static double of(double re, double im) {
        return Math.atan2(im, re) / Math.TAU;
    }

    private static int step(double turns) {
        // Adding 1.5 * 2^52 leaves the rounded integer in the low bits, without a conversion's range checks.
        return (int) Double.doubleToRawLongBits(turns * STEPS + 0x1.8p52);
    }
}
