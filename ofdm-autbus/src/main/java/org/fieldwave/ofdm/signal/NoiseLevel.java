package org.fieldwave.ofdm.signal;

/** The power of the white noise in a spectrum that may also hold a few strong lines. */
public final class NoiseLevel {
    /** The powers of Gaussian noise have a mean this much above their geometric mean. */
    private static final float MEAN_OVER_GEOMETRIC = 1.78f;

    private static final float LIMIT = 5;

    /** The mean of the powers below the limit, as a share of the mean of all. */
    private static final float TRIMMED_SHARE = 0.966f;

    private NoiseLevel() {}

    public static float of(Spectrum noise) {
        // A float's bits are nearly its logarithm, which is exact enough for setting a limit.
        long logSum = 0;
        for (int k = 0; k < noise.size(); k++) {
            logSum += Float.floatToRawIntBits(noise.powerAt(k) + Spectrum.LEAST_POWER);
        }
        float limit = LIMIT * MEAN_OVER_GEOMETRIC * Float.intBitsToFloat((int) (logSum / noise.size()));
        float sum = Spectrum.LEAST_POWER;
        int count = 0;
        for (int k = 0; k < noise.size(); k++) {
            if (noise.powerAt(k) <= limit) {
                sum += noise.powerAt(k);
                count++;
            }
        }
        return sum / (Math.max(count, 1) * TRIMMED_SHARE);
    }
}
