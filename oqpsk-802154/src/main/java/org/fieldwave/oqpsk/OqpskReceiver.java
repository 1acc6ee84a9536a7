package org.fieldwave.oqpsk;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.fieldwave.dsp.FrameHandler;
import org.fieldwave.dsp.StreamInfo;
import org.fieldwave.dsp.kernel.ResamplingGrid;
import org.fieldwave.dsp.ring.Chain;
import org.fieldwave.dsp.ring.Constellation;
import org.fieldwave.dsp.ring.RingLayout;
import org.fieldwave.dsp.ring.Stage;

/**
 * The coherent receiver for every 802.15.4 channel of one stream.
 *
 * <pre>
 * convert, channelize      demodulate            output
 * (blocks in turn)    -->  (one lane a channel)  -->  (in order of time)
 * </pre>
 */
public final class OqpskReceiver implements Chain {
    private static final long LONGEST_FRAME_NS = OqpskPhy.durationNs(OqpskPhy.MAX_PSDU_OCTETS);

    private final RingLayout layout;
    private final ChannelPlan plan;
    private final boolean swapIq;
    private final int historySamples;
    private final List<FrontEnd> frontEnds;
    private final List<ChannelDemodulator> demodulators = new ArrayList<>();
    private final FrameMerger merger;
    private final SignalSurvey survey;
    private final List<Stage> stages;

    /**
     * What to receive.
     *
     * @param channels those to decode, as far as they lie in the band; empty for all. Where no centre is known, one
     *     channel names the signal at 0 Hz.
     * @param badFrames whether frames that fail their check are handed over too
     * @param inOrder whether frames wait for those that started earlier; a node that must answer wants each at once
     * @param swapIq whether the stream holds Q before I, which mirrors its spectrum
     */
    public record Options(List<Integer> channels, boolean badFrames, boolean inOrder, boolean swapIq) {
        public static final Options DEFAULT = new Options(List.of(), false, true);

        public Options(List<Integer> channels, boolean badFrames, boolean inOrder) {
            this(channels, badFrames, inOrder, false);
        }

        public Options {
            channels = List.copyOf(channels);
        }
    }

    public OqpskReceiver(StreamInfo info, Options options, RingLayout layout, FrameHandler handler) {
        this(info, planFor(info, options), options, layout, handler);
    }

    OqpskReceiver(StreamInfo info, ChannelPlan plan, Options options, RingLayout layout, FrameHandler handler) {
        this.layout = layout;
        this.plan = plan;
        swapIq = options.swapIq();
        ResamplingGrid grid = FrontEnd.grid(info);
        historySamples = grid.taps() - 1;
        int channels = plan.tunings().size();
        int channelSamples = grid.maxOutputs(layout.blockSamples());
        ChannelBlock[] slots = new ChannelBlock[layout.slots()];
        Arrays.setAll(slots, _ -> new ChannelBlock(channels, channelSamples));

        frontEnds = Stream.generate(() -> new FrontEnd(info, plan, options.swapIq(), slots))
                .limit(Math.min(layout.threads(), layout.slots()))
                .toList();

        for (ChannelPlan.Tuning tuning : plan.tunings()) {
            demodulators.add(new ChannelDemodulator(info, tuning.channel(), demodulators.size(), slots));
        }
        int waitingSamples = channelSamples + (int) (LONGEST_FRAME_NS * Chips.RATE_HZ / 1e9);
        int waitingFrames = channels * ChannelDemodulator.maxFramesEndingIn(waitingSamples);
        merger = new FrameMerger(info, slots, waitingFrames, options, handler);
        survey = new SignalSurvey(info);
        stages = List.of(
                Stage.striped("channelize", frontEnds),
                Stage.parallel("demodulate", demodulators),
                Stage.serial("output", (block, stopwatch) -> {
                    merger.onBlock(block, stopwatch);
                    if (!merger.hasGoodFrame()) {
                        survey.observe(block);
                    }
                }));
    }

    private static ChannelPlan planFor(StreamInfo info, Options options) {
        OqpskPhy.requireRate(info.rateHz());
        return ChannelPlan.of(info, options.channels());
    }

    /** A block size at which a file's blocks stay in the second-level cache and the ring's own cost is small. */
    public static int blockSamples(StreamInfo info) {
        return info.rateHz() > 16e6 ? 65_536 : 16_384;
    }

    /**
     * How much to read before a range of samples, so that the receiver is in the state that the whole stream would have
     * left it in: past a frame that began earlier, past what that frame hid, and with its tones measured.
     */
    public static long leadInSamples(StreamInfo info) {
        return info.sampleAt(4 * LONGEST_FRAME_NS);
    }

    /** How much to read after a range of samples, to complete the frames that begin in it. */
    public static long leadOutSamples(StreamInfo info) {
        return info.sampleAt(LONGEST_FRAME_NS + 16 * OqpskPhy.SYMBOL_NS);
    }

    /** The channels being decoded; the one at 0 Hz of an unknown centre is {@code Frame.UNKNOWN_CHANNEL}. */
    public List<Integer> channels() {
        return plan.tunings().stream().map(ChannelPlan.Tuning::channel).toList();
    }

    /** After the run: how many numbers in the input were NaN or infinite. */
    public long invalidValues() {
        return frontEnds.stream().mapToLong(FrontEnd::invalidValues).sum();
    }

    /**
     * After the run of the receivers that shared a stream: if no good frame was found, what was seen instead and what
     * to try, a sentence each.
     */
    public static List<String> adviceOf(List<OqpskReceiver> team, long badFrames) {
        if (team.stream().anyMatch(receiver -> receiver.merger.hasGoodFrame())) {
            return List.of();
        }
        OqpskReceiver loudest =
                Collections.max(team, Comparator.comparingDouble(receiver -> receiver.survey.loudestEnergy()));
        return new Advisor(loudest.survey, loudest.plan, loudest.swapIq, badFrames).advise();
    }

    @Override
    public void showPointsIn(Constellation constellation) {
        demodulators.forEach(demodulator -> demodulator.showPointsIn(constellation));
    }

    @Override
    public RingLayout layout() {
        return layout;
    }

    @Override
    public int historySamples() {
        return historySamples;
    }

    @Override
    public List<Stage> stages() {
        return stages;
    }
}
