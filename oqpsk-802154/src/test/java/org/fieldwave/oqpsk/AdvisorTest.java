package org.fieldwave.oqpsk;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.foreign.MemorySegment;
import java.util.List;
import java.util.OptionalDouble;
import org.fieldwave.dsp.SampleFormat;
import org.fieldwave.dsp.StreamInfo;
import org.fieldwave.dsp.kernel.SampleEncoder;
import org.fieldwave.dsp.model.MemorySource;
import org.fieldwave.dsp.model.Noise;
import org.fieldwave.dsp.ring.RingLayout;
import org.junit.jupiter.api.Test;

class AdvisorTest {
    private static String adviceFor(MemorySource source) {
        OqpskReceiver receiver =
                new OqpskReceiver(source.info(), OqpskReceiver.Options.DEFAULT, RingLayout.of(1, 10_000), _ -> {});
        return String.join("\n", OqpskReceiver.adviceOf(List.of(Air.run(source, receiver)), 0));
    }

    /** One frame late in a longer recording, so that the loudest stretch has to be found. */
    private static Air oneFrame(double rateHz, double offsetHz) {
        Air air = Air.band(SampleFormat.CI16, rateHz, 2425e6, 0.03, 1);
        return air.add(air.burst(30, 0.016).withAmplitude(0.2).withOffsetHz(offsetHz))
                .noise(0.2, 25);
    }

    private static MemorySource mislabelled(Air air, SampleFormat format, double rateHz) {
        MemorySegment stored =
                MemorySegment.ofArray(new byte[air.i.length * air.info.format().bytesPerSample()]);
        new SampleEncoder(air.info.format()).encode(air.i, air.q, 0, air.i.length, stored, 0);
        return new MemorySource(new StreamInfo(format, rateHz, OptionalDouble.empty()), stored);
    }

    @Test
    void saysNothingWhenThereAreFrames() {
        assertThat(adviceFor(oneFrame(4e6, 0).source())).isEmpty();
    }

    @Test
    void namesSilenceAndPlainNoise() {
        assertThat(adviceFor(Air.oneChannel(0.01, 1).source())).contains("no energy");
        assertThat(adviceFor(Air.oneChannel(0.01, 1).noise(0.01, 10).source())).contains("no energy above the noise");
        assertThat(adviceFor(Air.oneChannel(1e-5, 1).source())).contains("shorter than any frame");
    }

    @Test
    void namesClipping() {
        assertThat(adviceFor(Air.band(SampleFormat.CI8, 4e6, 2405e6, 0.01, 1)
                        .noise(1, 10)
                        .source()))
                .contains("clipping");
    }

    @Test
    void namesSwappedIAndQ() {
        Air air = oneFrame(4e6, 20e3);
        assertThat(adviceFor(MemorySource.of(air.info, air.q, air.i))).contains("swapped", "with --swap-iq");
    }

    @Test
    void namesTheOffsetAndTheCentreThatMendsIt() {
        assertThat(adviceFor(oneFrame(10e6, 1.5e6).source())).contains("offset of +1.50 MHz", "--center 2423.5M");
    }

    @Test
    void namesTheRightRateOrFormat() {
        assertThat(adviceFor(mislabelled(oneFrame(8e6, 0), SampleFormat.CI16, 4e6)))
                .contains("--rate 8M");
        assertThat(adviceFor(mislabelled(oneFrame(4e6, 0), SampleFormat.CF32, 4e6)))
                .contains("--format ci16");
    }

    @Test
    void namesAForeignSignal() {
        Air air = Air.oneChannel(0.01, 1).noise(0.01, 10);
        new Noise(2).addTo(air.i, air.q, 4000, 0.1);
        assertThat(adviceFor(air.source())).contains("no 802.15.4 preamble");
    }
}
