package org.fieldwave.ofdm.code;

import static jdk.incubator.vector.FloatVector.fromArray;
import static org.fieldwave.dsp.kernel.Simd.FLOATS;
import static org.fieldwave.dsp.kernel.Simd.LANES;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorOperators;
import org.fieldwave.dsp.kernel.Simd;

/** Square Gray-coded constellations of mean power 1 (7.7.2.5). Each axis has the odd levels around 0. */
public final class Qam {
    /** Soft bits count log-likelihood in sevenths, so that the largest stands for odds of 1 in 9 million. */
    private static final float STEPS_PER_NAT = 7;

    /** However clean a subcarrier seems, leave its soft bits some range: an impulse may hit any symbol. */
    private static final float MOST_NATS_PER_LEVEL = 8;

    /** Adding this leaves a float's nearest integer in its lowest bits. */
    private static final float ROUNDER = 3 << 22;

    private static final int ROUNDER_BITS = Float.floatToRawIntBits(ROUNDER);

    private final int axisBits;
    private final float levelsPerUnit;

    public Qam(int bitsPerPoint) {
        axisBits = bitsPerPoint / 2;
        levelsPerUnit = (float) Math.sqrt(2 * ((1 << bitsPerPoint) - 1) / 3.0);
    }

    /** The coordinate that carries an axis's bits. All zeros give the most negative. */
    float coordinateOf(int bits) {
        int rank = bits ^ (bits >> 1) ^ (bits >> 2) ^ (bits >> 3);
        return (2 * rank - ((1 << axisBits) - 1)) / levelsPerUnit;
    }

    /**
     * Turns one axis of {@code count} points, a multiple of 16, into soft words for {@link Viterbi}: octet b of a word
     * says how much likelier a 1 is than a 0 in the axis's bit b.
     *
     * @param snr each subcarrier's Es/N0, as a ratio
     */
    public void demap(float[] coordinates, float[] snr, int count, int[] words, int at) {
        float natsPerSnr = 4 / (levelsPerUnit * levelsPerUnit);
        int middle = 1 << (axisBits - 1);
        for (int k = 0; k < count; k += LANES) {
            FloatVector nats = fromArray(FLOATS, snr, k).mul(natsPerSnr);
            FloatVector weight = nats.blend(MOST_NATS_PER_LEVEL, nats.compare(VectorOperators.GT, MOST_NATS_PER_LEVEL))
                    .mul(STEPS_PER_NAT);
            FloatVector distance = fromArray(FLOATS, coordinates, k).mul(weight).mul(levelsPerUnit);
            IntVector word = IntVector.zero(Simd.INTS);
            for (int bit = 0; bit < axisBits; bit++) {
                word = word.or(distance.add(ROUNDER)
                        .reinterpretAsInts()
                        .max(ROUNDER_BITS - Viterbi.MAX_SOFT)
                        .min(ROUNDER_BITS + Viterbi.MAX_SOFT)
                        .and(0xFF)
                        .lanewise(VectorOperators.LSHL, Byte.SIZE * bit));
                // Each bit of a Gray code folds the axis once more; what is left is the distance to the next border.
                distance = weight.mul(middle >> bit).sub(distance.abs());
            }
            word.intoArray(words, at + k);
        }
    }
}
