package org.fieldwave.dsp.kernel;

import java.util.function.IntUnaryOperator;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/** The vector width that all kernels share, and the lane moves that several of them need. */
public final class Simd {
    /** The most float lanes that a kernel has to allow for when it sizes a buffer. */
    public static final int MAX_LANES = 16;

    public static final VectorSpecies<Float> FLOATS = FloatVector.SPECIES_PREFERRED.length() > MAX_LANES
            ? FloatVector.SPECIES_512
            : FloatVector.SPECIES_PREFERRED;
    public static final VectorSpecies<Integer> INTS = IntVector.SPECIES_PREFERRED.withShape(FLOATS.vectorShape());
    public static final int LANES = FLOATS.length();

    /** {@code EVEN.selectFrom(a, b)} gives elements 0, 2, 4... of a followed by b. */
    public static final FloatVector EVEN = indices(lane -> 2 * lane);

    /** {@code ODD.selectFrom(a, b)} gives elements 1, 3, 5... of a followed by b. */
    public static final FloatVector ODD = indices(lane -> 2 * lane + 1);

    private static final FloatVector ZIP_LOW = indices(lane -> lane / 2 + lane % 2 * LANES);
    private static final FloatVector ZIP_HIGH = ZIP_LOW.add(LANES / 2f);

    private Simd() {}

    public static FloatVector load(float[] array, int at) {
        return FloatVector.fromArray(FLOATS, array, at);
    }

    public static FloatVector broadcast(float value) {
        return FloatVector.broadcast(FLOATS, value);
    }

    public static float sum(FloatVector vector) {
        return vector.reduceLanes(VectorOperators.ADD);
    }

    /** Stores a0 b0 a1 b1..., two vectors' worth. */
    public static void zipInto(FloatVector a, FloatVector b, float[] out, int at) {
        ZIP_LOW.selectFrom(a, b).intoArray(out, at);
        ZIP_HIGH.selectFrom(a, b).intoArray(out, at + LANES);
    }

    private static FloatVector indices(IntUnaryOperator ofLane) {
        float[] indices = new float[LANES];
        for (int lane = 0; lane < LANES; lane++) {
            indices[lane] = ofLane.applyAsInt(lane);
        }
        return load(indices, 0);
    }
}
