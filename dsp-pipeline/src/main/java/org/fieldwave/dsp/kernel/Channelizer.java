package org.fieldwave.dsp.kernel;

import static java.lang.foreign.ValueLayout.JAVA_FLOAT;
import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;
import static jdk.incubator.vector.FloatVector.fromMemorySegment;
import static org.fieldwave.dsp.kernel.Simd.FLOATS;
import static org.fieldwave.dsp.kernel.Simd.LANES;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.ByteOrder;
import jdk.incubator.vector.FloatVector;

/**
 * Tunes, filters and resamples several channels of one stream at once, for any rate and any channel offsets.
 *
 * <p>Each vector lane is one channel. An output is a dot product of the input around its instant with that channel's
 * band-pass taps, turned back to 0 Hz afterwards; no sample in between is computed. An output depends only on its
 * index and the input, so any stretch can be computed on any thread, with the same result to the bit.
 */
public final class Channelizer {
    private static final ByteOrder NATIVE = ByteOrder.nativeOrder();
    private static final int TILE = 64;
    private static final int VECTOR_BYTES = LANES * Float.BYTES;
    private static final int TAP_BYTES = 2 * VECTOR_BYTES;

    private final ResamplingGrid grid;
    private final int channels;
    private final MemorySegment[] groupTaps;
    private final MixerBank[] groupMixers;
    private final float[] basebandTaps;

    private final int[] tileInputAt = new int[TILE + 1];
    private final int[] tilePhase = new int[TILE + 1];
    private final IqBuffer tileRows = new IqBuffer((TILE + 1) * LANES);

    /** The filter of every channel, as it is at 0 Hz. */
    @FunctionalInterface
    public interface Pulse {
        /** The impulse response, per second, this far from its centre. */
        double at(double seconds);
    }

    public Channelizer(ResamplingGrid grid, Pulse pulse, double[] offsetsHz) {
        this.grid = grid;
        channels = offsetsHz.length;
        boolean onlyFilters = channels == 1 && offsetsHz[0] == 0 && grid.inputRateHz() == grid.outputRateHz();
        basebandTaps = new float[onlyFilters ? grid.taps() : 0];
        for (int tap = 0; tap < basebandTaps.length; tap++) {
            basebandTaps[tap] = (float) (pulse.at(grid.tapSeconds(0, tap)) / grid.inputRateHz());
        }
        groupTaps = new MemorySegment[onlyFilters ? 0 : Math.ceilDiv(channels, LANES)];
        groupMixers = new MixerBank[groupTaps.length];
        for (int group = 0; group < groupTaps.length; group++) {
            double[] turnsPerSample = new double[LANES];
            for (int lane = 0; lane < Math.min(LANES, channels - group * LANES); lane++) {
                turnsPerSample[lane] = offsetsHz[group * LANES + lane] / grid.inputRateHz();
            }
            groupTaps[group] = bandPassTaps(pulse, turnsPerSample);
            groupMixers[group] = new MixerBank(grid, turnsPerSample);
        }
    }

    /**
     * Computes outputs {@code firstOutput} onward into {@code outputs[channel]} from index {@code outputAt}.
     *
     * @param inputSample the stream index of {@code input}'s first sample
     */
    public void process(
            IqBuffer input, long inputSample, long firstOutput, int count, IqBuffer[] outputs, int outputAt) {
        if (basebandTaps.length > 0) {
            int at = (int) (grid.firstInput(firstOutput) - inputSample);
            filterAlongTime(input, at, count, outputs[0], outputAt);
            return;
        }
        for (int done = 0; done < count; done += TILE) {
            int rows = Math.min(TILE, count - done);
            for (int row = 0; row < rows; row++) {
                tileInputAt[row] = (int) (grid.firstInput(firstOutput + done + row) - inputSample);
                tilePhase[row] = grid.phase(firstOutput + done + row);
            }
            // Rows go in pairs; an odd one out is computed twice.
            tileInputAt[rows] = tileInputAt[rows - 1];
            tilePhase[rows] = tilePhase[rows - 1];
            for (int group = 0; group < groupTaps.length; group++) {
                for (int row = 0; row < rows; row += 2) {
                    filterTwoRows(input.i, input.q, groupTaps[group], row);
                }
                groupMixers[group].mixDown(tileRows, firstOutput + done, rows);
                for (int lane = 0; lane < Math.min(LANES, channels - group * LANES); lane++) {
                    copyColumn(lane, rows, outputs[group * LANES + lane], outputAt + done);
                }
            }
        }
    }

    /** Two rows give the eight independent sums that keep both multiply-add units busy. */
    private void filterTwoRows(float[] i, float[] q, MemorySegment taps, int row) {
        int count = grid.taps();
        int atA = tileInputAt[row];
        int atB = tileInputAt[row + 1];
        long tapsA = (long) tilePhase[row] * count * TAP_BYTES;
        long tapsB = (long) tilePhase[row + 1] * count * TAP_BYTES;
        FloatVector zero = FloatVector.zero(FLOATS);
        FloatVector aIRe = zero, aQIm = zero, aIIm = zero, aQRe = zero;
        FloatVector bIRe = zero, bQIm = zero, bIIm = zero, bQRe = zero;
        for (int tap = 0; tap < count; tap++) {
            FloatVector re = fromMemorySegment(FLOATS, taps, tapsA + (long) tap * TAP_BYTES, NATIVE);
            FloatVector im = fromMemorySegment(FLOATS, taps, tapsA + (long) tap * TAP_BYTES + VECTOR_BYTES, NATIVE);
            FloatVector sampleI = broadcast(FLOATS, i[atA + tap]);
            FloatVector sampleQ = broadcast(FLOATS, q[atA + tap]);
            aIRe = sampleI.fma(re, aIRe);
            aQIm = sampleQ.fma(im, aQIm);
            aIIm = sampleI.fma(im, aIIm);
            aQRe = sampleQ.fma(re, aQRe);
            re = fromMemorySegment(FLOATS, taps, tapsB + (long) tap * TAP_BYTES, NATIVE);
            im = fromMemorySegment(FLOATS, taps, tapsB + (long) tap * TAP_BYTES + VECTOR_BYTES, NATIVE);
            sampleI = broadcast(FLOATS, i[atB + tap]);
            sampleQ = broadcast(FLOATS, q[atB + tap]);
            bIRe = sampleI.fma(re, bIRe);
            bQIm = sampleQ.fma(im, bQIm);
            bIIm = sampleI.fma(im, bIIm);
            bQRe = sampleQ.fma(re, bQRe);
        }
        aIRe.sub(aQIm).intoArray(tileRows.i, row * LANES);
        aIIm.add(aQRe).intoArray(tileRows.q, row * LANES);
        bIRe.sub(bQIm).intoArray(tileRows.i, (row + 1) * LANES);
        bIIm.add(bQRe).intoArray(tileRows.q, (row + 1) * LANES);
    }

    private void copyColumn(int lane, int rows, IqBuffer output, int at) {
        for (int row = 0; row < rows; row++) {
            output.i[at + row] = tileRows.i[row * LANES + lane];
            output.q[at + row] = tileRows.q[row * LANES + lane];
        }
    }

    /** One channel that needs neither tuning nor resampling would waste all lanes but one; here lanes are instants. */
    private void filterAlongTime(IqBuffer input, int at, int count, IqBuffer output, int outputAt) {
        for (int n = 0; n < count; n += LANES) {
            FloatVector sumI = FloatVector.zero(FLOATS);
            FloatVector sumQ = sumI;
            for (int tap = 0; tap < basebandTaps.length; tap++) {
                FloatVector weight = broadcast(FLOATS, basebandTaps[tap]);
                sumI = fromArray(FLOATS, input.i, at + n + tap).fma(weight, sumI);
                sumQ = fromArray(FLOATS, input.q, at + n + tap).fma(weight, sumQ);
            }
            sumI.intoArray(output.i, outputAt + n);
            sumQ.intoArray(output.q, outputAt + n);
        }
    }

    /** Laid out as [phase][tap][re, im][lane], and aligned, which an array cannot be. */
    private MemorySegment bandPassTaps(Pulse pulse, double[] turnsPerSample) {
        MemorySegment taps = Arena.ofAuto().allocate((long) grid.phases() * grid.taps() * TAP_BYTES, VECTOR_BYTES);
        long index = 0;
        for (int phase = 0; phase < grid.phases(); phase++) {
            for (int tap = 0; tap < grid.taps(); tap++, index += 2L * LANES) {
                double weight = pulse.at(grid.tapSeconds(phase, tap)) / grid.inputRateHz();
                for (int lane = 0; lane < LANES; lane++) {
                    double angle = -Math.TAU * turnsPerSample[lane] * tap;
                    taps.setAtIndex(JAVA_FLOAT, index + lane, (float) (weight * Math.cos(angle)));
                    taps.setAtIndex(JAVA_FLOAT, index + LANES + lane, (float) (weight * Math.sin(angle)));
                }
            }
        }
        return taps;
    }
}
