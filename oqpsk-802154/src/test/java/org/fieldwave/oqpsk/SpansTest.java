package org.fieldwave.oqpsk;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.fieldwave.dsp.model.MemorySource;
import org.fieldwave.dsp.ring.Probe;
import org.fieldwave.dsp.ring.RingLayout;
import org.fieldwave.dsp.ring.SpanTeam;
import org.fieldwave.dsp.ring.Spans;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SpansTest {
    private static final OqpskReceiver.Options WITH_BAD = new OqpskReceiver.Options(List.of(), true, true);
    private static final int SPANS = 24;

    /** The load is the mean number of frames on the air, so most of them collide. */
    @ParameterizedTest
    @CsvSource({"1, 0.5, 0", "2, 1.5, 0", "3, 0.8, 0.03"})
    void spansGiveTheWholeRecordingsFramesOnACrowdedChannel(long seed, double load, double toneAmplitude)
            throws IOException {
        Air air = Air.oneChannel(0.1, seed);
        for (double start = 0; start < 0.1; start += air.random.nextExponential() * 2e-3 / load) {
            air.add(air.skewed(air.burst(air.random.nextInt(5, 128), start))
                    .withAmplitude(air.random.nextDouble(0.01, 0.2)));
        }
        MemorySource loop = air.tone(310e3, toneAmplitude).noise(0.01, 10).source();
        long endSample = 7 * loop.length() + 11;
        List<Air.Heard> whole = Air.hear(loop.range(0, endSample), WITH_BAD);

        List<Air.Heard> heard = new ArrayList<>();
        Spans spans = new Spans(air.info, loop::range, 0, endSample, OqpskReceiver.leadInSamples(air.info), SPANS, 3);
        SpanTeam.Modem modem = new SpanTeam.Modem(
                frames -> new OqpskReceiver(air.info, WITH_BAD, RingLayout.of(1, 4096), frames),
                OqpskPhy.MAX_PSDU_OCTETS,
                frame -> heard.add(Air.Heard.of(frame)));
        new SpanTeam(spans, modem, Probe.NONE, _ -> {}).run();

        assertThat(whole).hasSizeGreaterThan(80);
        assertThat(heard).isEqualTo(whole);
    }
}
