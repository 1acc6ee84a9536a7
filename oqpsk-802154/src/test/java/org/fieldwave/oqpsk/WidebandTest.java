package org.fieldwave.oqpsk;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.fieldwave.dsp.Frame;
import org.fieldwave.dsp.InputException;
import org.fieldwave.dsp.SampleFormat;
import org.fieldwave.dsp.StreamInfo;
import org.fieldwave.dsp.model.MemorySource;
import org.fieldwave.dsp.ring.RingLayout;
import org.fieldwave.oqpsk.Air.Heard;
import org.fieldwave.oqpsk.OqpskReceiver.Options;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Many channels at once, and the promise that threads, blocks and ranges change nothing. */
class WidebandTest {
    private static final Options WITH_BAD = new Options(List.of(), true, true);

    /** Near the limit of sensitivity and with a tone, where any dependence on the cut would show. */
    private static final Air MARGINAL = Air.band(SampleFormat.CU8, 15.36e6, 2425.3e6, 0.08, 1);

    private static final MemorySource MARGINAL_SOURCE;
    private static final List<String> MARGINAL_FRAMES;

    static {
        fill(MARGINAL, 0.05, 1);
        MARGINAL_SOURCE = MARGINAL.noise(0.05, 5.5).tone(0, 0.1).source();
        MARGINAL_FRAMES = identities(Air.hear(MARGINAL_SOURCE.range(0, MARGINAL.i.length), WITH_BAD));
    }

    /** Keeps every channel busy, the odd ones louder; returns "channel psdu" for each frame. */
    private static List<String> fill(Air air, double amplitude, double oddGain) {
        List<String> sent = new ArrayList<>();
        for (int channel : OqpskPhy.channelsIn(air.info)) {
            double start = air.random.nextDouble(5e-4);
            while (start + 1.6e-3 < air.i.length / air.info.rateHz()) {
                OqpskBurst burst = air.burst(air.random.nextInt(5, 40), start)
                        .withOffsetHz(air.offsetHz(channel) + air.random.nextDouble(-196e3, 196e3))
                        .withAmplitude(amplitude * (channel % 2 == 1 ? oddGain : 1));
                air.add(burst);
                sent.add(channel + " " + air.sent.getLast());
                start = burst.endSeconds() + air.random.nextDouble(192e-6, 1e-3);
            }
        }
        return sent;
    }

    private static List<String> identities(List<Heard> heard) {
        return heard.stream().map(Heard::identity).toList();
    }

    @ParameterizedTest
    @CsvSource({
        "ci16, 100e6, 2442.5e6, 16", "cf32, 200e6, 2400e6, 16", "ci16, 61.44e6, 2431.234e6, 12",
        "ci8, 20e6, 2412.5e6, 4", "ci16, 4e6, 2450.7e6, 1", "ri16, 50e6, 2402e6, 5"
    })
    void hearsEveryChannelBesideNeighbours20DbStronger(String format, double rateHz, double centerHz, int channels) {
        Air air = Air.band(SampleFormat.parse(format).orElseThrow(), rateHz, centerHz, 6e-3, 2);
        double weak = channels > 4 ? 0.006 : 0.03;
        List<String> sent = fill(air, weak, 10);
        List<Heard> heard = air.noise(weak, 14).hear();

        assertThat(OqpskPhy.channelsIn(air.info)).hasSize(channels);
        assertThat(heard).map(frame -> frame.channel() + " " + frame.psdu()).containsExactlyInAnyOrderElementsOf(sent);
        assertThat(heard).map(Heard::sample).isSorted();
    }

    @ParameterizedTest
    @CsvSource({"100e6, 2442.5e6, 18", "40e6, 2420e6, 12", "20e6, 2412.5e6, 11", "30.72e6, 2425e6, 15"})
    void aCleanFrameLeavesNoGhostEvenWhenItsOwnChannelIsNotDecoded(double rateHz, double centerHz, int channel) {
        Air air = Air.band(SampleFormat.CF32, rateHz, centerHz, 5e-3, 3);
        for (int n = 0; n < 5; n++) {
            air.add(air.burst(10, 1e-4 + n * 9.0137e-4).withOffsetHz(air.offsetHz(channel) + (n - 2) * 95e3));
        }
        List<Integer> others = OqpskPhy.channelsIn(air.info).stream()
                .filter(other -> other != channel)
                .toList();

        assertThat(Air.hear(air.source(), WITH_BAD)).hasSize(5).allMatch(frame -> frame.channel() == channel);
        assertThat(Air.hear(air.source(), new Options(others, true, true))).isEmpty();
    }

    @Test
    void anOverloadedReceiverLeavesNoGhost() {
        Air air = Air.band(SampleFormat.CI8, 20e6, 2412.5e6, 2e-3, 4);
        air.add(air.burst(20, 6e-4).withOffsetHz(air.offsetHz(13)).withAmplitude(5))
                .noise(1, 50);
        assertThat(air.hear()).map(Heard::channel).containsExactly(13);
    }

    @Test
    void aWeakCopyOnAnotherChannelIsAGhostButAnEqualOneIsAFrame() {
        Air air = Air.band(SampleFormat.CF32, 20e6, 2412.5e6, 2e-3, 5);
        OqpskBurst burst = air.burst(20, 6e-4);
        air.add(burst.withOffsetHz(air.offsetHz(11)))
                .add(burst.withOffsetHz(air.offsetHz(12)).withAmplitude(0.1))
                .add(burst.withOffsetHz(air.offsetHz(14)).withAmplitude(0.02));
        assertThat(air.hear()).map(Heard::channel).containsExactlyInAnyOrder(11, 12);
    }

    @Property(tries = 12, seed = "1")
    void threadsAndBlockSizeChangeNothing(
            @ForAll @IntRange(min = 1, max = 5) int threads, @ForAll @IntRange(min = 3, max = 260) int root) {
        RingLayout layout = RingLayout.of(threads, root * root + 1);
        List<Heard> heard = Air.hear(MARGINAL_SOURCE.range(0, MARGINAL.i.length), WITH_BAD, layout);
        assertThat(identities(heard)).hasSizeGreaterThan(100).isEqualTo(MARGINAL_FRAMES);
    }

    @Property(tries = 6, seed = "2")
    void rangesTogetherGiveTheWholeStream(@ForAll @IntRange(min = 100_000, max = 600_000) int rangeSamples) {
        StreamInfo info = MARGINAL.info;
        List<Heard> joined = new ArrayList<>();
        for (long start = 0; start < MARGINAL.i.length; start += rangeSamples) {
            long from = start;
            long to = start + rangeSamples;
            MemorySource part = MARGINAL_SOURCE.range(
                    Math.max(0, from - OqpskReceiver.leadInSamples(info)),
                    Math.min(MARGINAL.i.length, to + OqpskReceiver.leadOutSamples(info)));
            Air.hear(part, WITH_BAD).stream()
                    .filter(frame -> frame.sample() >= from && frame.sample() < to)
                    .forEach(joined::add);
        }
        assertThat(identities(joined)).isEqualTo(MARGINAL_FRAMES);
    }

    @Test
    void choosesChannelsFromWhatIsKnown() {
        StreamInfo unknown = Air.oneChannel(0, 0).info;
        StreamInfo downConverted = Air.band(SampleFormat.CF32, 4e6, 0, 0, 0).info;
        assertThat(ChannelPlan.of(unknown, List.of(15)).tunings()).containsExactly(new ChannelPlan.Tuning(15, 0));
        assertThat(ChannelPlan.of(downConverted, List.of()).tunings())
                .containsExactly(new ChannelPlan.Tuning(Frame.UNKNOWN_CHANNEL, 0));
        assertThatThrownBy(() -> ChannelPlan.of(unknown, List.of(11, 12)))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("--center");
        assertThatThrownBy(() -> ChannelPlan.of(MARGINAL.info, List.of(26)))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("[14, 15, 16]");
    }
}
