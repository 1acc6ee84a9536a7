package org.fieldwave.dsp.kernel;

import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;
import static org.fieldwave.dsp.kernel.FoldedWindows.MAX_ROWS;
import static org.fieldwave.dsp.kernel.Simd.FLOATS;
import static org.fieldwave.dsp.kernel.Simd.LANES;

import java.util.List;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorShuffle;

/**
 * One vector's worth of a {@link Channelizer}: lane 2p is the channel at +f, and lane 2p + 1 the one at -f.
 *
 * <p>An output is the dot product of a {@link FoldedWindows folded window} with the carrier, cos ∓ j sin, turned back to
 * 0 Hz afterwards; no sample in between is computed. Both channels of a pair need the same two real products, with cos
 * and with sin, so each lane computes one and borrows the other from its neighbour. A row is one output of every lane.
 */
final class ChannelPairs {
    /** The most rows whose sums and inputs fit the 16 registers of AVX2. */
    private static final int BATCH = 3;

    private static final VectorShuffle<Float> NEIGHBOUR = VectorShuffle.fromOp(FLOATS, lane -> lane ^ 1);

    private final FoldedWindows windows;

    /** As [place in the period][lane]. */
    private final float[] carriers;

    private final MixerBank mixers;
    private final IqBuffer rows = new IqBuffer(MAX_ROWS * LANES);
    private final IqBuffer column = new IqBuffer(MAX_ROWS);

    ChannelPairs(ResamplingGrid grid, FoldedWindows windows, List<Double> distancesHz) {
        this.windows = windows;
        carriers = new float[windows.period * LANES];
        double[] turnsPerSample = new double[LANES];
        double[] startTurns = new double[LANES];
        for (int pair = 0; pair < distancesHz.size(); pair++) {
            turnsPerSample[2 * pair] = distancesHz.get(pair) / grid.inputRateHz();
            turnsPerSample[2 * pair + 1] = -turnsPerSample[2 * pair];
            // Combined like its neighbour, the lower channel comes out a quarter turn behind.
            startTurns[2 * pair + 1] = -0.25;
            for (int place = 0; place < windows.period; place++) {
                double rad = Math.TAU * turnsPerSample[2 * pair] * place;
                carriers[place * LANES + 2 * pair] = (float) Math.cos(rad);
                carriers[place * LANES + 2 * pair + 1] = (float) Math.sin(rad);
            }
        }
        mixers = new MixerBank(grid, turnsPerSample, startTurns);
    }

    /** Computes a row for each of the windows in hand, the first of which belongs to {@code firstOutput}. */
    void compute(long firstOutput, int count) {
        for (int row = 0; row < count; row += BATCH) {
            correlateBatch(windows.rows.i, windows.rows.q, row);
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

    private void correlateBatch(float[] i, float[] q, int row) {
        int a = row * windows.stride;
        int b = a + windows.stride;
        int c = b + windows.stride;
        FloatVector zero = FloatVector.zero(FLOATS);
        FloatVector aI = zero, bI = zero, cI = zero;
        FloatVector aQ = zero, bQ = zero, cQ = zero;
        int period = windows.period;
        for (int place = 0; place < period; place++) {
            FloatVector carrier = fromArray(FLOATS, carriers, place * LANES);
            aI = broadcast(FLOATS, i[a + place]).fma(carrier, aI);
            aQ = broadcast(FLOATS, q[a + place]).fma(carrier, aQ);
            bI = broadcast(FLOATS, i[b + place]).fma(carrier, bI);
            bQ = broadcast(FLOATS, q[b + place]).fma(carrier, bQ);
            cI = broadcast(FLOATS, i[c + place]).fma(carrier, cI);
            cQ = broadcast(FLOATS, q[c + place]).fma(carrier, cQ);
        }
        int at = row * LANES;
        aI.intoArray(rows.i, at);
        aQ.intoArray(rows.q, at);
        bI.intoArray(rows.i, at + LANES);
        bQ.intoArray(rows.q, at + LANES);
        cI.intoArray(rows.i, at + 2 * LANES);
        cQ.intoArray(rows.q, at + 2 * LANES);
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
