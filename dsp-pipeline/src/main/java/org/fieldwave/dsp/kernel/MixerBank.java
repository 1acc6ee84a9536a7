package org.fieldwave.dsp.kernel;

import static jdk.incubator.vector.FloatVector.fromArray;
import static org.fieldwave.dsp.kernel.Simd.FLOATS;
import static org.fieldwave.dsp.kernel.Simd.LANES;

import jdk.incubator.vector.FloatVector;

/**
 * The oscillators of a {@link Channelizer}, one in each lane. They advance by multiplication, and start afresh from
 * exact values at fixed output indices, so their rounding neither grows nor depends on where a caller began.
 */
final class MixerBank {
    private static final int RESTART_OUTPUTS = 512;
    private static final int STRIDES = 4;

    private final ResamplingGrid grid;
    private final double[] turnsPerSample;
    private final int shortestStride;
    private final IqBuffer strideTurns = new IqBuffer(STRIDES * LANES);
    private final IqBuffer oscillators = new IqBuffer(LANES);
    private long output = Long.MIN_VALUE;
    private long input;

    MixerBank(ResamplingGrid grid, double[] turnsPerSample) {
        this.grid = grid;
        this.turnsPerSample = turnsPerSample;
        shortestStride = (int) (grid.inputRateHz() / grid.outputRateHz()) - 1;
        for (int stride = 0; stride < STRIDES; stride++) {
            setExactly(strideTurns, stride * LANES, shortestStride + stride);
        }
    }

    /** Turns each row, which holds one output of every channel, back by its oscillator. */
    void mixDown(IqBuffer rows, long firstOutput, int count) {
        if (output != firstOutput) {
            restartAt(firstOutput & -RESTART_OUTPUTS);
            while (output < firstOutput) {
                advance();
            }
        }
        for (int row = 0; row < count; row++) {
            multiply(rows, row * LANES, oscillators, 0);
            advance();
        }
    }

    private void advance() {
        output++;
        if ((output & (RESTART_OUTPUTS - 1)) == 0) {
            restartAt(output);
            return;
        }
        long nextInput = grid.firstInput(output);
        multiply(oscillators, 0, strideTurns, (int) (nextInput - input - shortestStride) * LANES);
        input = nextInput;
    }

    private void restartAt(long restartOutput) {
        output = restartOutput;
        input = grid.firstInput(output);
        setExactly(oscillators, 0, input);
    }

    private void setExactly(IqBuffer into, int at, long samples) {
        for (int lane = 0; lane < LANES; lane++) {
            double turns = turnsPerSample[lane] * samples;
            double angle = -Math.TAU * (turns - Math.rint(turns));
            into.i[at + lane] = (float) Math.cos(angle);
            into.q[at + lane] = (float) Math.sin(angle);
        }
    }

    private static void multiply(IqBuffer target, int at, IqBuffer factor, int factorAt) {
        FloatVector i = fromArray(FLOATS, target.i, at);
        FloatVector q = fromArray(FLOATS, target.q, at);
        FloatVector re = fromArray(FLOATS, factor.i, factorAt);
        FloatVector im = fromArray(FLOATS, factor.q, factorAt);
        i.mul(re).sub(q.mul(im)).intoArray(target.i, at);
        i.mul(im).add(q.mul(re)).intoArray(target.q, at);
    }
}
