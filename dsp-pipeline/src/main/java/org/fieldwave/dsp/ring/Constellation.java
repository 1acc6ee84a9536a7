package org.fieldwave.dsp.ring;

import java.util.Arrays;
import java.util.concurrent.atomic.AtomicLong;

/**
 * The latest equalized points of a modem, for display. Lanes add to it without waiting for each other or for a reader,
 * which may therefore see a point that is half new.
 */
public final class Constellation {
    private static final int POINTS = 8192;

    private final float[] coordinates = new float[2 * POINTS];
    private final float[] errorPowers = new float[POINTS];
    private final AtomicLong added = new AtomicLong();

    /** Adds a point of a constellation whose mean power is 1, with the square of its distance from what was sent. */
    public void add(float i, float q, float errorPower) {
        int at = (int) (added.getAndIncrement() % POINTS);
        coordinates[2 * at] = i;
        coordinates[2 * at + 1] = q;
        errorPowers[at] = errorPower;
    }

    /** I and Q in turn. */
    public float[] points() {
        return Arrays.copyOf(coordinates, 2 * size());
    }

    /** The error vector magnitude of those points; NaN if there are none. */
    public double evmDb() {
        int size = size();
        double sum = 0;
        for (int n = 0; n < size; n++) {
            sum += errorPowers[n];
        }
        return 10 * Math.log10(sum / size);
    }

    private int size() {
        return (int) Math.min(POINTS, added.get());
    }
}
