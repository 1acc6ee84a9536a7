package org.fieldwave.dsp.kernel;

import static jdk.incubator.vector.FloatVector.fromArray;
import static org.fieldwave.dsp.kernel.Simd.FLOATS;
import static org.fieldwave.dsp.kernel.Simd.LANES;
import static org.fieldwave.dsp.kernel.Simd.ODD_LANES;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorShuffle;

/**
 * Adds up the lanes of many vectors at once. That is faster than {@code reduceLanes} on each, and repeatable: the order
 * in which {@code reduceLanes} adds changes when its caller is compiled, and with it the last bit of the sum.
 */
public final class LaneSums {
    private static final int GROUP = 4;
    private static final VectorMask<Float> ODD_PAIRS = VectorMask.fromLong(FLOATS, 0xCCCC);
    private static final VectorShuffle<Float> SWAP_ONES = swapping(1);
    private static final VectorShuffle<Float> SWAP_PAIRS = swapping(2);
    private static final VectorShuffle<Float> SWAP_FOURS = swapping(4);
    private static final VectorShuffle<Float> SWAP_EIGHTS = swapping(8);

    private LaneSums() {}

    private static VectorShuffle<Float> swapping(int lanes) {
        return VectorShuffle.fromOp(FLOATS, lane -> (lane ^ lanes) % LANES);
    }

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

    /** Adding neighbours halves the lanes of each sum, which makes room for twice as many sums. */
    private static void foldGroup(float[] buffer, int first) {
        FloatVector a = fromArray(FLOATS, buffer, first * LANES);
        FloatVector b = fromArray(FLOATS, buffer, (first + 1) * LANES);
        FloatVector c = fromArray(FLOATS, buffer, (first + 2) * LANES);
        FloatVector d = fromArray(FLOATS, buffer, (first + 3) * LANES);
        FloatVector ab = a.blend(b, ODD_LANES).add(b.blend(a, ODD_LANES).rearrange(SWAP_ONES));
        FloatVector cd = c.blend(d, ODD_LANES).add(d.blend(c, ODD_LANES).rearrange(SWAP_ONES));
        FloatVector all = ab.blend(cd, ODD_PAIRS).add(cd.blend(ab, ODD_PAIRS).rearrange(SWAP_PAIRS));
        if (LANES >= 2 * GROUP) {
            all = all.add(all.rearrange(SWAP_FOURS));
        }
        if (LANES >= 4 * GROUP) {
            all = all.add(all.rearrange(SWAP_EIGHTS));
        }
        all.intoArray(buffer, first);
    }
}
