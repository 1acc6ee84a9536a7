package org.fieldwave.runtime.sim.air;

import java.util.random.RandomGenerator;
import org.fieldwave.dsp.model.Noise;

/** Gaussian noise, cut at random from a table, which is many times faster than drawing each sample. */
final class NoiseTable {
    static final int MOST_SAMPLES = 1 << 16;

    private static final int SIZE = 1 << 19;

    private final float[] table = new float[SIZE];
    private final RandomGenerator random;

    NoiseTable(RandomGenerator random) {
        this.random = random;
        new Noise(random.nextLong()).addTo(table, SIZE, 0.5);
    }

    /** Adds noise whose mean of I² + Q² is {@code power} to a range of the samples. */
    void addTo(float[] i, float[] q, int from, int to, double power) {
        float scale = (float) Math.sqrt(power);
        int atI = random.nextInt(SIZE - MOST_SAMPLES);
        int atQ = random.nextInt(SIZE - MOST_SAMPLES);
        for (int n = from; n < to; n++) {
            i[n] += scale * table[atI + n];
            q[n] += scale * table[atQ + n];
        }
    }
}
