package org.fieldwave.dsp.kernel;

import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;
import static org.fieldwave.dsp.kernel.Simd.FLOATS;
import static org.fieldwave.dsp.kernel.Simd.LANES;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorShuffle;

/**
 * One vector's worth of a {@link Channelizer}: lane 2p is the channel at +f, and lane 2p + 1 the one at -f.
 *
 * <p>An output is the dot product of the input around its instant with band-pass taps h (cos ∓ j sin), turned back to
 * 0 Hz afterwards; no sample in between is computed. Both channels of a pair need the same two real products, with h
 * cos and with h sin, so each lane computes one and borrows the other from its neighbour. A row is one output of every
 * lane.
 */
final class ChannelPairs {
    static final int MAX_ROWS = 128;

    private static final int BATCH = 4;
    private static final VectorShuffle<Float> NEIGHBOUR = VectorShuffle.fromOp(FLOATS, lane -> lane ^ 1);

    private final ResamplingGrid grid;

    /** As [phase][tap, then lane]. */
    private final float[][] phaseTaps;

    private final MixerBank mixers;
    private final IqBuffer rows = new IqBuffer(MAX_ROWS * LANES);
    private final IqBuffer column = new IqBuffer(MAX_ROWS);
    private final int[] rowInputAt = new int[MAX_ROWS];

    /** For each phase, how many rows wait for a full batch, and which. */
    private final int[] waiting;

    private final int[] waitingRows;

    ChannelPairs(ResamplingGrid grid, DoubleUnaryOperator pulse, List<Double> distancesHz) {
        this.grid = grid;
        waiting = new int[grid.phases()];
        waitingRows = new int[BATCH * grid.phases()];
        phaseTaps = new float[grid.phases()][grid.taps() * LANES];
        double[] turnsPerSample = new double[LANES];
        double[] startTurns = new double[LANES];
        for (int pair = 0; pair < distancesHz.size(); pair++) {
            turnsPerSample[2 * pair] = distancesHz.get(pair) / grid.inputRateHz();
            turnsPerSample[2 * pair + 1] = -turnsPerSample[2 * pair];
            // Combined like its neighbour, the lower channel comes out a quarter turn behind.
            startTurns[2 * pair + 1] = -0.25;
            for (int phase = 0; phase < grid.phases(); phase++) {
                for (int tap = 0; tap < grid.taps(); tap++) {
                    double weight = pulse.applyAsDouble(grid.tapSeconds(phase, tap)) / grid.inputRateHz();
                    double rad = Math.TAU * turnsPerSample[2 * pair] * tap;
                    phaseTaps[phase][tap * LANES + 2 * pair] = (float) (weight * Math.cos(rad));
                    phaseTaps[phase][tap * LANES + 2 * pair + 1] = (float) (weight * Math.sin(rad));
                }
            }
        }
        mixers = new MixerBank(grid, turnsPerSample, startTurns);
    }

    /** Computes up to {@link #MAX_ROWS} rows. Rows of the same phase share their taps, so they go four at a time. */
    void compute(IqBuffer input, long inputSample, long firstOutput, int count) {
        for (int row = 0; row < count; row++) {
            rowInputAt[row] = (int) (grid.firstInput(firstOutput + row) - inputSample);
            int phase = grid.phase(firstOutput + row);
            waitingRows[BATCH * phase + waiting[phase]++] = row;
            if (waiting[phase] == BATCH) {
                filterBatch(input.i, input.q, phase);
            }
        }
        for (int phase = 0; phase < waiting.length; phase++) {
            if (waiting[phase] > 0) {
                Arrays.fill(
                        waitingRows, BATCH * phase + waiting[phase], BATCH * (phase + 1), waitingRows[BATCH * phase]);
                filterBatch(input.i, input.q, phase);
            }
        }
        combineNeighbours(count);
        mixers.mixDown(rows, firstOutput, count);
    }

    /** Gathers here first: the output was last read on another core, and wide stores wait for it far less often. */
    void copyLane(int lane, int count, IqBuffer output, int at) {
        for (int row = 0; row < count; row++) {
            column.i[row] = rows.i[row * LANES + lane];
            column.q[row] = rows.q[row * LANES + lane];
        }
        output.copyFrom(column, 0, at, count);
    }

    /** Four rows give the eight independent sums that keep both multiply-add units busy. */
    private void filterBatch(float[] i, float[] q, int phase) {
        float[] taps = phaseTaps[phase];
        int batch = BATCH * phase;
        int a = rowInputAt[waitingRows[batch]];
        int b = rowInputAt[waitingRows[batch + 1]];
        int c = rowInputAt[waitingRows[batch + 2]];
        int d = rowInputAt[waitingRows[batch + 3]];
        FloatVector zero = FloatVector.zero(FLOATS);
        FloatVector aI = zero, bI = zero, cI = zero, dI = zero;
        FloatVector aQ = zero, bQ = zero, cQ = zero, dQ = zero;
        int count = grid.taps();
        for (int tap = 0; tap < count; tap++) {
            FloatVector weights = fromArray(FLOATS, taps, tap * LANES);
            aI = broadcast(FLOATS, i[a + tap]).fma(weights, aI);
            aQ = broadcast(FLOATS, q[a + tap]).fma(weights, aQ);
            bI = broadcast(FLOATS, i[b + tap]).fma(weights, bI);
            bQ = broadcast(FLOATS, q[b + tap]).fma(weights, bQ);
            cI = broadcast(FLOATS, i[c + tap]).fma(weights, cI);
            cQ = broadcast(FLOATS, q[c + tap]).fma(weights, cQ);
            dI = broadcast(FLOATS, i[d + tap]).fma(weights, dI);
            dQ = broadcast(FLOATS, q[d + tap]).fma(weights, dQ);
        }
        aI.intoArray(rows.i, waitingRows[batch] * LANES);
        aQ.intoArray(rows.q, waitingRows[batch] * LANES);
        bI.intoArray(rows.i, waitingRows[batch + 1] * LANES);
        bQ.intoArray(rows.q, waitingRows[batch + 1] * LANES);
        cI.intoArray(rows.i, waitingRows[batch + 2] * LANES);
        cQ.intoArray(rows.q, waitingRows[batch + 2] * LANES);
        dI.intoArray(rows.i, waitingRows[batch + 3] * LANES);
        dQ.intoArray(rows.q, waitingRows[batch + 3] * LANES);
        waiting[phase] = 0;
    }

    private void combineNeighbours(int count) {
        for (int at = 0; at < count * LANES; at += LANES) {
            FloatVector i = fromArray(FLOATS, rows.i, at);
            FloatVector q = fromArray(FLOATS, rows.q, at);
            i.add(q.rearrange(NEIGHBOUR)).intoArray(rows.i, at);
            q.sub(i.rearrange(NEIGHBOUR)).intoArray(rows.q, at);
        }
    }
}
