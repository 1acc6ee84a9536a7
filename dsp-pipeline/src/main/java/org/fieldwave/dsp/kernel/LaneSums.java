package org.fieldwave.dsp.kernel;

import static jdk.incubator.vector.FloatVector.fromArray;
import static org.fieldwave.dsp.kernel.Simd.EVENS;
import static org.fieldwave.dsp.kernel.Simd.FLOATS;
import static org.fieldwave.dsp.kernel.Simd.LANES;
import static org.fieldwave.dsp.kernel.Simd.ODDS;

import jdk.incubator.vector.FloatVector;

/**
 * Adds up the lanes of many vectors at once. That is faster than {@code reduceLanes} on each, and repeatable: the order
 * in which {@code reduceLanes} adds changes when its caller is compiled, and with it the last bit of the sum.
 */
public final class LaneSums {
    private static final int GROUP = 4;

    private LaneSums() {}

    /** Room for so many vectors. */
    public static float[] newBuffer(int vectors) {
        return new float[(vectors + GROUP) * LANES];
    }

    /** Replaces the first {@code vectors} vectors of the buffer by their sums, at indices 0, 1, 2... */
    public static void fold(float[] buffer, int vectors) {
        for (int first = 0; first < vectors; first += GROUP) {
            foldGroup(buffer, first);
        }
    }

    /** Adding even lanes to odd ones halves the lanes of each sum, which makes room for twice as many sums. */
    private static void foldGroup(float[] buffer, int first) {
        FloatVector a = fromArray(FLOATS, buffer, first * LANES);
        FloatVector b = fromArray(FLOATS, buffer, (first + 1) * LANES);
        FloatVector c = fromArray(FLOATS, buffer, (first + 2) * LANES);
        FloatVector d = fromArray(FLOATS, buffer, (first + 3) * LANES);
        FloatVector ab = a.rearrange(EVENS, b).add(a.rearrange(ODDS, b));
        FloatVector cd = c.rearrange(EVENS, d).add(c.rearrange(ODDS, d));
        FloatVector all = ab.rearrange(EVENS, cd).add(ab.rearrange(ODDS, cd));
        if (LANES >= 2 * GROUP) {
            all = all.rearrange(EVENS).add(all.rearrange(ODDS));
        }
        if (LANES >= 4 * GROUP) {
            all = all.rearrange(EVENS).add(all.rearrange(ODDS));
        }
        all.intoArray(buffer, first);
    }
}
