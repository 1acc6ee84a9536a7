package org.fieldwave.dsp.kernel;

import static jdk.incubator.vector.FloatVector.fromArray;
import static org.fieldwave.dsp.kernel.Simd.FLOATS;
import static org.fieldwave.dsp.kernel.Simd.LANES;

import jdk.incubator.vector.FloatVector;

/**
 * The oscillators of {@link ChannelPairs}, one in each lane. They advance by multiplication, and start afresh from
 * exact values at fixed output indices, so their rounding neither grows nor depends on where a caller began.
 */
final class MixerBank {
    private static final int RESTART_OUTPUTS = 512;
    private static final int STRIDES = 4;

    private final ResamplingGrid grid;
    private final double[] turnsPerSample;
    private final int shortestStride;
    private final IqBuffer strideTurns = new IqBuffer(STRIDES * LANES);
    private final double[] startTurns;
    private final IqBuffer oscillators = new IqBuffer(LANES);
    private final IqBuffer discarded = new IqBuffer(LANES);
    private long output = Long.MIN_VALUE;

    /** Each lane's channel advances by {@code turnsPerSample} from {@code startTurns} at input 0. */
    MixerBank(ResamplingGrid grid, double[] turnsPerSample, double[] startTurns) {
        this.grid = grid;
        this.turnsPerSample = turnsPerSample;
        this.startTurns = startTurns;
        shortestStride = (int) (grid.inputRateHz() / grid.outputRateHz()) - 1;
        for (int stride = 0; stride < STRIDES; stride++) {
            for (int lane = 0; lane < LANES; lane++) {
                setToUndo(turnsPerSample[lane] * (shortestStride + stride), strideTurns, stride * LANES + lane);
            }
        }
    }

    /** Turns each row, which holds one output of every lane, back by its oscillator. */
    void mixDown(IqBuffer rows, long firstOutput, int count) {
        for (int done = 0; done < count; ) {
            long next = firstOutput + done;
            int sinceRestart = (int) (next & (RESTART_OUTPUTS - 1));
            if (output != next || sinceRestart == 0) {
                restartAt(next - sinceRestart);
                advance(discarded, 0, 0, sinceRestart);
            }
            int part = Math.min(count - done, RESTART_OUTPUTS - sinceRestart);
            advance(rows, done * LANES, LANES, part);
            done += part;
        }
    }

    private void advance(IqBuffer rows, int at, int rowStep, int count) {
        FloatVector re = fromArray(FLOATS, oscillators.i, 0);
        FloatVector im = fromArray(FLOATS, oscillators.q, 0);
        long input = grid.firstInput(output);
        for (int row = 0; row < count; row++) {
            FloatVector i = fromArray(FLOATS, rows.i, at + row * rowStep);
            FloatVector q = fromArray(FLOATS, rows.q, at + row * rowStep);
            i.mul(re).sub(q.mul(im)).intoArray(rows.i, at + row * rowStep);
            i.fma(im, q.mul(re)).intoArray(rows.q, at + row * rowStep);

            long nextInput = grid.firstInput(output + row + 1);
            int strideAt = (int) (nextInput - input - shortestStride) * LANES;
            input = nextInput;
            FloatVector stepRe = fromArray(FLOATS, strideTurns.i, strideAt);
            FloatVector stepIm = fromArray(FLOATS, strideTurns.q, strideAt);
            FloatVector nextRe = re.mul(stepRe).sub(im.mul(stepIm));
            im = re.fma(stepIm, im.mul(stepRe));
            re = nextRe;
        }
        re.intoArray(oscillators.i, 0);
        im.intoArray(oscillators.q, 0);
        output += count;
    }

    private void restartAt(long restartOutput) {
        output = restartOutput;
        for (int lane = 0; lane < LANES; lane++) {
            setToUndo(startTurns[lane] + turnsPerSample[lane] * grid.firstInput(output), oscillators, lane);
        }
    }

    private static void setToUndo(double turns, IqBuffer into, int at) {
        double rad = -Math.TAU * (turns - Math.rint(turns));
        into.i[at] = (float) Math.cos(rad);
        into.q[at] = (float) Math.sin(rad);
    }
}
