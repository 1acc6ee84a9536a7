package org.fieldwave.dsp.kernel;

import java.util.function.IntUnaryOperator;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorShuffle;
import jdk.incubator.vector.VectorSpecies;

/**
 * The vector width that all kernels share, and the lane moves that several of them need.
 *
 * <p>There are no helper methods here, and kernels have none that take or return a vector: when the compiler declines
 * to inline one, as it does inside a large caller, the vector is allocated on the heap.
 */
public final class Simd {
    /** The most float lanes that a kernel has to allow for when it sizes a buffer. */
    public static final int MAX_LANES = 16;

    public static final VectorSpecies<Float> FLOATS = FloatVector.SPECIES_PREFERRED.length() > MAX_LANES
            ? FloatVector.SPECIES_512
            : FloatVector.SPECIES_PREFERRED;
    public static final VectorSpecies<Integer> INTS = IntVector.SPECIES_PREFERRED.withShape(FLOATS.vectorShape());
    public static final int LANES = FLOATS.length();

    public static final VectorMask<Float> ODD_LANES = VectorMask.fromLong(FLOATS, 0xAAAA);

    /** {@code EVEN.selectFrom(a, b)} gives elements 0, 2, 4... of a followed by b. */
    public static final FloatVector EVEN = indices(lane -> 2 * lane);

    /** {@code ODD.selectFrom(a, b)} gives elements 1, 3, 5... of a followed by b. */
    public static final FloatVector ODD = indices(lane -> 2 * lane + 1);

    /** As {@link #EVEN}, for {@code a.rearrange(EVENS, b)}, which needs no set-up and so suits short loops. */
    public static final VectorShuffle<Float> EVENS = VectorShuffle.fromOp(FLOATS, lane -> 2 * lane);

    public static final VectorShuffle<Float> ODDS = VectorShuffle.fromOp(FLOATS, lane -> 2 * lane + 1);

    /** With {@link #ZIP_HIGH}, selects a0 b0 a1 b1... from a and b. */
    public static final FloatVector ZIP_LOW = indices(lane -> lane / 2 + lane % 2 * LANES);

    public static final FloatVector ZIP_HIGH = ZIP_LOW.add(LANES / 2f);

    private Simd() {}

    private static FloatVector indices(IntUnaryOperator ofLane) {
        float[] indices = new float[LANES];
        for (int lane = 0; lane < LANES; lane++) {
            indices[lane] = ofLane.applyAsInt(lane);
        }
        return FloatVector.fromArray(FLOATS, indices, 0);
    }
}
