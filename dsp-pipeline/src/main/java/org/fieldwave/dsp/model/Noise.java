package org.fieldwave.dsp.model;

import java.util.SplittableRandom;

/** Seeded white Gaussian noise. */
public final class Noise {
    private final SplittableRandom random;

    public Noise(long seed) {
        random = new SplittableRandom(seed);
    }

    /** Adds complex noise whose mean of I² + Q² is {@code power}. */
    public void addTo(float[] i, float[] q, int count, double power) {
        double deviation = Math.sqrt(power / 2);
        for (int n = 0; n < count; n++) {
            i[n] += (float) (deviation * random.nextGaussian());
            q[n] += (float) (deviation * random.nextGaussian());
        }
    }

    /** Adds real noise whose mean square is {@code power}. */
    public void addTo(float[] samples, int count, double power) {
        double deviation = Math.sqrt(power);
        for (int n = 0; n < count; n++) {
            samples[n] += (float) (deviation * random.nextGaussian());
        }
    }
}
