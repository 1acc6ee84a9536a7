package org.fieldwave.dsp.kernel;

import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;
import static org.fieldwave.dsp.kernel.Simd.FLOATS;
import static org.fieldwave.dsp.kernel.Simd.LANES;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import jdk.incubator.vector.FloatVector;
import org.jspecify.annotations.Nullable;

/**
 * Tunes, filters and resamples several channels of one stream at once, for any rate and any channel offsets.
 *
 * <p>The stream is first shifted to the middle of the channels. On a regular grid they then lie in pairs, as far above
 * 0 Hz as below, and a {@link ChannelPairs pair} costs what one channel would. Most of the filter is
 * {@link FoldedWindows shared} by all. An output depends only on its index and
 * the input, so any stretch can be computed on any thread, with the same result to the bit.
 */
public final class Channelizer {
    private static final int SHORT_FILTER_TAPS = 5;
    private static final double SAME_DISTANCE_HZ = 1e-3;

    private final ResamplingGrid grid;
    private final @Nullable Mixer toMiddle;
    private final IqBuffer shifted;

    /** Up to its middle tap. */
    private final float[] shortFilter = new float[SHORT_FILTER_TAPS / 2 + 1];

    private final FoldedWindows windows;
    private final ChannelPairs[] groups;

    /** Each channel's lane, counted through all groups. */
    private final int[] lanes;

    /**
     * Prepares the taps.
     *
     * @param pulse every channel's impulse response at 0 Hz, by the time in seconds from its centre, about which it is
     *     symmetric
     * @param maxInputs the most input samples that one call will use
     */
    public Channelizer(ResamplingGrid grid, DoubleUnaryOperator pulse, double[] offsetsHz, int maxInputs) {
        this.grid = grid;
        double middleHz = (Arrays.stream(offsetsHz).min().orElseThrow()
                        + Arrays.stream(offsetsHz).max().orElseThrow())
                / 2;
        toMiddle = middleHz == 0 ? null : new Mixer(-middleHz, grid.inputRateHz());
        shifted = new IqBuffer(middleHz == 0 ? 0 : maxInputs);

        List<Double> distancesHz = new ArrayList<>();
        lanes = Arrays.stream(offsetsHz)
                .mapToInt(hz -> laneFor(hz - middleHz, distancesHz))
                .toArray();
        boolean onlyFilters =
                offsetsHz.length == 1 && grid.inputRateHz() == grid.outputRateHz() && grid.taps() == SHORT_FILTER_TAPS;
        for (int tap = 0; onlyFilters && tap < shortFilter.length; tap++) {
            shortFilter[tap] = (float) (pulse.applyAsDouble(grid.tapSeconds(0, tap)) / grid.inputRateHz());
        }
        int pairs = LANES / 2;
        groups = new ChannelPairs[onlyFilters ? 0 : Math.ceilDiv(distancesHz.size(), pairs)];
        windows = new FoldedWindows(grid, pulse, distancesHz, groups.length);
        Arrays.setAll(
                groups,
                group -> new ChannelPairs(
                        grid,
                        windows,
                        distancesHz.subList(group * pairs, Math.min(distancesHz.size(), (group + 1) * pairs))));
    }

    private static int laneFor(double offsetHz, List<Double> distancesHz) {
        int pair = 0;
        while (pair < distancesHz.size() && Math.abs(distancesHz.get(pair) - Math.abs(offsetHz)) > SAME_DISTANCE_HZ) {
            pair++;
        }
        if (pair == distancesHz.size()) {
            distancesHz.add(Math.abs(offsetHz));
        }
        return 2 * pair + (offsetHz < 0 ? 1 : 0);
    }

    /**
     * Computes outputs {@code firstOutput} onward into {@code outputs[channel]} from index {@code outputAt}.
     *
     * @param inputSample the stream index of {@code input}'s first sample
     */
    public void process(
            IqBuffer input, long inputSample, long firstOutput, int count, IqBuffer[] outputs, int outputAt) {
        IqBuffer centred = input;
        if (toMiddle != null && count > 0) {
            int used = (int) (grid.firstInput(firstOutput + count - 1) - inputSample) + grid.taps();
            toMiddle.mix(input, inputSample, used, shifted);
            centred = shifted;
        }
        if (groups.length == 0) {
            int at = (int) (grid.firstInput(firstOutput) - inputSample);
            filterAlongTime(centred.i, at, count, outputs[0].i, outputAt);
            filterAlongTime(centred.q, at, count, outputs[0].q, outputAt);
            return;
        }
        for (int done = 0; done < count; done += FoldedWindows.MAX_ROWS) {
            int rows = Math.min(FoldedWindows.MAX_ROWS, count - done);
            windows.compute(centred, inputSample, firstOutput + done, rows);
            for (ChannelPairs group : groups) {
                group.compute(firstOutput + done, rows);
            }
            for (int channel = 0; channel < lanes.length; channel++) {
                groups[lanes[channel] / LANES].copyLane(
                        lanes[channel] % LANES, rows, outputs[channel], outputAt + done);
            }
        }
    }

    /** One channel that needs no resampling would waste all lanes but one, so here each lane is an instant. */
    private void filterAlongTime(float[] x, int at, int count, float[] out, int outAt) {
        FloatVector outer = broadcast(FLOATS, shortFilter[0]);
        FloatVector inner = broadcast(FLOATS, shortFilter[1]);
        FloatVector middle = broadcast(FLOATS, shortFilter[2]);
        for (int n = 0; n < count; n += LANES) {
            FloatVector far = fromArray(FLOATS, x, at + n).add(fromArray(FLOATS, x, at + n + 4));
            FloatVector near = fromArray(FLOATS, x, at + n + 1).add(fromArray(FLOATS, x, at + n + 3));
            far.fma(outer, near.fma(inner, fromArray(FLOATS, x, at + n + 2).mul(middle)))
                    .intoArray(out, outAt + n);
        }
    }
}
