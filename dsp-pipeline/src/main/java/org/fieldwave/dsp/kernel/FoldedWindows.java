package org.fieldwave.dsp.kernel;

import static jdk.incubator.vector.FloatVector.fromArray;
import static org.fieldwave.dsp.kernel.Simd.FLOATS;
import static org.fieldwave.dsp.kernel.Simd.LANES;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import jdk.incubator.vector.FloatVector;

/**
 * The part of a {@link Channelizer} that all channels share: the inputs around each output's instant, weighted by the
 * pulse and folded.
 *
 * <p>Where every channel's carrier repeats after a period of so many inputs, or repeats with its sign changed, inputs a
 * period apart meet the same carrier and can be added first. At 100 Msps, channels 5 MHz apart fold 125 inputs into 20.
 * Where there is no such period, the window is only weighted.
 */
final class FoldedWindows {
    /** A whole number of pairs, and of the batches of {@link ChannelPairs}. */
    static final int MAX_ROWS = 96;

    private static final double SAME_TURNS = 1e-9;

    /** What a vector of a fold costs, with its unaligned loads, against one value's step in {@link ChannelPairs}. */
    private static final int FOLD_COST = 2;

    /** One row for each output, {@link #stride} apart, of {@link #period} values. */
    final IqBuffer rows;

    final int period;
    final int stride;

    private final ResamplingGrid grid;
    private final int foldsStride;

    /** As [phase][fold][place in the period]. */
    private final float[] weights;

    private final int[] rowInputAt = new int[MAX_ROWS];
    private final int[] rowWeightsAt = new int[MAX_ROWS];

    /** @param groups how many {@link ChannelPairs} will read each row */
    FoldedWindows(ResamplingGrid grid, DoubleUnaryOperator pulse, List<Double> distancesHz, int groups) {
        this.grid = grid;
        int cheapest = grid.taps();
        for (int inputs = 1; inputs < grid.taps(); inputs++) {
            if (signAfter(inputs, distancesHz) != 0 && cost(inputs, groups) < cost(cheapest, groups)) {
                cheapest = inputs;
            }
        }
        period = cheapest;
        stride = Math.ceilDiv(period, LANES) * LANES;
        foldsStride = Math.ceilDiv(grid.taps(), period) * stride;
        rows = new IqBuffer(MAX_ROWS * stride);
        weights = new float[grid.phases() * foldsStride];
        int sign = signAfter(period, distancesHz);
        for (int phase = 0; phase < grid.phases(); phase++) {
            for (int tap = 0; tap < grid.taps(); tap++) {
                int fold = tap / period;
                double weight = pulse.applyAsDouble(grid.tapSeconds(phase, tap)) / grid.inputRateHz();
                weights[phase * foldsStride + fold * stride + tap % period] =
                        (float) (fold % 2 == 0 ? weight : sign * weight);
            }
        }
    }

    /** 1 if every carrier repeats after so many inputs, -1 if every one changes sign, else 0. */
    private int signAfter(int inputs, List<Double> distancesHz) {
        for (int sign : new int[] {1, -1}) {
            if (distancesHz.stream()
                    .mapToDouble(hz -> hz * inputs / grid.inputRateHz() + (sign < 0 ? 0.5 : 0))
                    .allMatch(turns -> Math.abs(turns - Math.rint(turns)) < SAME_TURNS)) {
                return sign;
            }
        }
        return 0;
    }

    private int cost(int inputs, int groups) {
        return FOLD_COST * Math.ceilDiv(inputs, LANES) * Math.ceilDiv(grid.taps(), inputs) + groups * inputs;
    }

    /** Fills up to {@link #MAX_ROWS} rows. They are folded in pairs, so the last may be repeated. */
    void compute(IqBuffer input, long inputSample, long firstOutput, int count) {
        for (int row = 0; row < count + count % 2; row++) {
            long output = firstOutput + Math.min(row, count - 1);
            rowInputAt[row] = (int) (grid.firstInput(output) - inputSample);
            rowWeightsAt[row] = grid.phase(output) * foldsStride;
        }
        for (int place = 0; place < period; place += LANES) {
            fold(input.i, input.q, place, count);
        }
    }

    private void fold(float[] i, float[] q, int place, int count) {
        int taps = grid.taps();
        for (int row = 0; row < count; row += 2) {
            int a = rowInputAt[row];
            int b = rowInputAt[row + 1];
            int aWeights = rowWeightsAt[row];
            int bWeights = rowWeightsAt[row + 1];
            FloatVector zero = FloatVector.zero(FLOATS);
            FloatVector aI = zero, aQ = zero, bI = zero, bQ = zero;
            for (int tap = place, at = place; tap < taps; tap += period, at += stride) {
                FloatVector aWeight = fromArray(FLOATS, weights, aWeights + at);
                FloatVector bWeight = fromArray(FLOATS, weights, bWeights + at);
                aI = fromArray(FLOATS, i, a + tap).fma(aWeight, aI);
                aQ = fromArray(FLOATS, q, a + tap).fma(aWeight, aQ);
                bI = fromArray(FLOATS, i, b + tap).fma(bWeight, bI);
                bQ = fromArray(FLOATS, q, b + tap).fma(bWeight, bQ);
            }
            aI.intoArray(rows.i, row * stride + place);
            aQ.intoArray(rows.q, row * stride + place);
            bI.intoArray(rows.i, (row + 1) * stride + place);
            bQ.intoArray(rows.q, (row + 1) * stride + place);
        }
    }
}
