package org.fieldwave.oqpsk;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import org.fieldwave.dsp.SampleFormat;
import org.fieldwave.dsp.StreamInfo;
import org.fieldwave.dsp.model.MemorySource;
import org.fieldwave.oqpsk.Air.Heard;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** One channel, under everything that the air and a radio do to it. */
class OqpskReceiverTest {
    private static final OqpskReceiver.Options WITH_BAD = new OqpskReceiver.Options(List.of(), true, true);

    @ParameterizedTest
    @CsvSource({"20, 6.7, 1.0", "127, 7.6, 1.5"})
    void losesUnderOnePercentWhereTheIdealReceiverLosesOne(int octets, double ebN0Db, double seconds) {
        assertThat(Air.oneChannel(seconds, 1)
                        .train(octets, 1, 0)
                        .noise(1, ebN0Db)
                        .loss())
                .isLessThan(0.01);
    }

    @Test
    void noiseGivesNoFrameNotEvenABadOne() {
        assertThat(Air.hear(Air.oneChannel(1, 2).noise(1, 0).source(), WITH_BAD))
                .isEmpty();
    }

    @Property(tries = 60, seed = "1")
    void measuresWhatWasSent(
            @ForAll @IntRange(min = 5, max = 127) int octets,
            @ForAll @IntRange(min = -250, max = 250) int offsetKhz,
            @ForAll @IntRange(min = -80, max = 80) int ppm,
            @ForAll @IntRange(min = -200, max = 200) int levelDb,
            @ForAll @DoubleRange(min = 0, max = 3000) double startSample) {
        Air air = Air.oneChannel(6e-3, octets);
        double amplitude = Math.pow(10, levelDb / 20.0);
        air.add(air.burst(octets, startSample / 4e6)
                        .withOffsetHz(offsetKhz * 1e3)
                        .withClockPpm(ppm)
                        .withAmplitude(amplitude))
                .noise(amplitude, 20);

        assertThat(air.hear()).singleElement().satisfies(heard -> {
            assertThat(heard.psdu()).isEqualTo(air.sent.getFirst());
            assertThat((double) heard.sample()).isCloseTo(startSample, within(0.75));
            assertThat(heard.cfoHz()).isCloseTo(offsetKhz * 1e3f, within(200f));
            assertThat(heard.powerDbfs()).isCloseTo(levelDb, within(0.5f));
            assertThat(heard.snrDb()).isCloseTo(20 - 9.03f, within(1f));
        });
    }

    @ParameterizedTest
    @ValueSource(doubles = {2e6, 2.5e6, 3.2e6, 7.68e6, 10e6})
    void isAsSensitiveAtOtherRates(double rateHz) {
        Air air = new Air(new StreamInfo(SampleFormat.CI16, rateHz, OptionalDouble.empty()), 0.3, 3);
        assertThat(air.train(20, 0.05, 0).noise(0.05, 7.5).loss()).isLessThan(0.01);
    }

    @ParameterizedTest
    @CsvSource({"0, 0.5", "0, 30", "310e3, 1", "-62.5e3, 3", "-700e3, 30"})
    void ignoresADcSpikeOrATone(double hz, double amplitude) {
        assertThat(Air.oneChannel(0.1, 4)
                        .train(40, 1, 0)
                        .noise(1, 12)
                        .tone(hz, amplitude)
                        .loss())
                .isZero();
    }

    @Test
    void ignoresADcSpikeAndAToneTogether() {
        assertThat(Air.oneChannel(0.1, 5)
                        .train(40, 1, 0)
                        .noise(1, 12)
                        .tone(0, 4)
                        .tone(433e3, 2)
                        .loss())
                .isZero();
    }

    @Test
    void takesIndoorMultipath() {
        assertThat(Air.oneChannel(0.5, 6).train(20, 1, 100e-9).noise(1, 30).loss())
                .isLessThan(0.01);
    }

    @ParameterizedTest
    @ValueSource(ints = {0x00, 0xFF, 0xA7, 0x70})
    void takesAPayloadThatRepeatsOneOctet(int octet) {
        Air air = Air.oneChannel(0.05, 7);
        for (int n = 0; n < 10; n++) {
            byte[] psdu = new byte[127];
            Arrays.fill(psdu, (byte) octet);
            psdu[0] = (byte) n;
            air.add(air.skewed(air.burst(Air.withFcs(psdu), 1e-4 + n * 4.5e-3)));
        }
        assertThat(air.noise(1, 9).heardPsdus()).isEqualTo(air.sent);
    }

    @Test
    void aFrameInsideAPayloadIsNotAFrame() {
        byte[] outer = new byte[40];
        outer[0] = 0x41;
        byte[] inner = Air.withFcs(new byte[] {2, 0, 7, 0, 0});
        outer[20] = (byte) OqpskPhy.SFD;
        outer[21] = (byte) inner.length;
        System.arraycopy(inner, 0, outer, 22, inner.length);
        Air air = Air.oneChannel(3e-3, 8);
        air.add(air.burst(Air.withFcs(outer), 7e-4)).noise(1, 15);
        assertThat(air.heardPsdus()).isEqualTo(air.sent);
    }

    @Property(tries = 80, seed = "2")
    void hearsAStrongerFrameThatStartsDuringAWeakerOne(
            @ForAll @IntRange(min = 0, max = 2200) int delayUs, @ForAll @IntRange(min = 4, max = 50) int louderDb) {
        Air air = Air.oneChannel(5e-3, delayUs);
        air.add(air.skewed(air.burst(60, 7e-4)));
        air.add(air.skewed(air.burst(20, 7e-4 + delayUs * 1e-6)).withAmplitude(Math.pow(10, louderDb / 20.0)));
        assertThat(air.noise(1, 15).heardPsdus()).contains(air.sent.getLast()).isSubsetOf(air.sent);
    }

    @Test
    void hearsTheNextFrameAfterOneThatBrokeOff() {
        Air air = Air.oneChannel(5e-3, 9);
        air.burst(127, 7e-4).addTo(air.i, air.q, 0, 5000, 4e6);
        air.add(air.burst(20, 1.5e-3).withAmplitude(0.5)).noise(1, 20);
        assertThat(air.heardPsdus()).containsExactly(air.sent.getLast());
    }

    @Property(tries = 150, seed = "3")
    void takesARecordingCroppedAnywhereInThePreambleAndAtTheLastChip(@ForAll @IntRange(max = 512) int lostSamples) {
        double start = -lostSamples / 4e6;
        Air air = Air.oneChannel(start + OqpskPhy.durationNs(20) * 1e-9, lostSamples);
        air.add(air.skewed(air.burst(20, start))).noise(1, 20);
        assertThat(Air.hear(air.source(), WITH_BAD)).singleElement().satisfies(heard -> {
            assertThat(heard.psdu()).isEqualTo(air.sent.getFirst());
            assertThat(heard.sample()).isZero();
        });
    }

    @Property(tries = 40, seed = "4")
    void theRestOfTheFcsVouchesForAMissingLastSymbol(@ForAll @IntRange(max = 85) int lostSamples) {
        Air air = Air.oneChannel(1e-3 + OqpskPhy.durationNs(20) * 1e-9 - lostSamples / 4e6, lostSamples);
        assertThat(air.add(air.burst(20, 1e-3)).noise(1, 20).heardPsdus()).isEqualTo(air.sent);
    }

    @Test
    void aFrameCutOffByTheEndIsDropped() {
        Air air = Air.oneChannel(2e-3, 10);
        air.add(air.burst(10, 1e-4)).add(air.burst(60, 1e-3));
        assertThat(Air.hear(air.source(), WITH_BAD)).extracting(Heard::psdu).containsExactly(air.sent.getFirst());
    }

    @Test
    void aHeaderFollowedBySilenceIsNotAFrameOfZeros() {
        Air air = Air.oneChannel(3e-3, 11);
        air.burst(20, 1e-3).addTo(air.i, air.q, 0, 4000 + 12 * Chips.SYMBOL_SAMPLES, 4e6);
        assertThat(air.hear()).isEmpty();
    }

    @Test
    void aFrameSentWithAWrongFcsStaysBad() {
        Air air = Air.oneChannel(0.2, 12);
        for (int n = 0; n < 150; n++) {
            byte[] psdu = new byte[20];
            air.random.nextBytes(psdu);
            Air.withFcs(psdu)[air.random.nextInt(20)] ^= (byte) (1 << air.random.nextInt(8));
            air.add(air.burst(psdu, 1e-4 + n * 1.2e-3));
        }
        List<Heard> heard = Air.hear(air.noise(1, 11).source(), WITH_BAD);
        assertThat(heard).noneMatch(Heard::checkOk).extracting(Heard::psdu).isEqualTo(air.sent);
    }

    @ParameterizedTest
    @ValueSource(floats = {Float.NaN, Float.POSITIVE_INFINITY, -3e38f, 9e14f})
    void unusableSamplesSpoilOnlyTheirOwnStretch(float value) {
        Air air = Air.oneChannel(8e-3, 13);
        air.add(air.burst(20, 1e-3))
                .add(air.burst(20, 2.1e-3))
                .add(air.burst(20, 3.2e-3))
                .add(air.burst(20, 5e-3));
        air.noise(1, 15);
        Arrays.fill(air.i, 9500, 12_000, value);
        Arrays.fill(air.q, 9500, 12_000, value);
        assertThat(air.heardPsdus()).containsExactly(air.sent.get(0), air.sent.get(2), air.sent.get(3));
    }

    @Test
    void swappedIAndQDecodeOnRequest() {
        Air air = Air.oneChannel(5e-3, 14).train(20, 1, 0);
        List<Heard> heard = Air.hear(
                MemorySource.of(air.info, air.q, air.i), new OqpskReceiver.Options(List.of(), false, true, true));
        assertThat(heard).extracting(Heard::psdu).isEqualTo(air.sent);
    }
}
