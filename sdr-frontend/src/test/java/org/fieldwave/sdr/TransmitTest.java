package org.fieldwave.sdr;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.fieldwave.dsp.InputException;
import org.fieldwave.dsp.SampleBlock;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Bursts are timed half a second ahead, so that a busy machine does not make them late. */
class TransmitTest {
    private static final int AHEAD = 500_000;
    private static final int LENGTH = 5_000;

    private final StandIn air = new StandIn();
    private final float[] level = new float[LENGTH];
    private final float[] zeros = new float[LENGTH];

    private record Burst(long firstSample, long count) {}

    TransmitTest() {
        Arrays.fill(level, 0.5f);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "short=50"})
    void burstsArriveWholeAndOnTheirSample(String faults) throws IOException {
        try (Radio a = air.open(faults);
                Radio b = air.open("")) {
            RadioSource listener = started(b, StandIn.TUNING);
            started(a, StandIn.TUNING);
            BurstSender sender = a.bursts(StandIn.TUNING, LENGTH);
            long at = a.nowSample() + AHEAD;
            assertThat(sender.send(at, level, zeros, LENGTH)).isTrue();
            assertThat(sender.send(at + 10_007, level, zeros, 100)).isTrue();

            List<Burst> heard = bursts(listener, b.nowSample() + AHEAD + 20_000);
            long first = heard.getFirst().firstSample;
            assertThat(heard).containsExactly(new Burst(first, LENGTH), new Burst(first + 10_007, 100));
            sender.poll();
            assertThat(sender.report()).isEqualTo(new TransmitReport(2, 0, 0, 0));
        }
    }

    @Test
    void lateAndStarvedBurstsAreReported() throws IOException {
        try (Radio radio = air.open("underflow=2")) {
            RadioSource source = radio.receive(StandIn.TUNING);
            BurstSender sender = radio.bursts(StandIn.TUNING, LENGTH);
            assertThat(sender.send(0, level, zeros, 10))
                    .as("before the clock is known")
                    .isFalse();
            StandIn.next(source, StandIn.block(source, 100));
            sender.send(0, level, zeros, 10);
            sender.send(radio.nowSample() + 100 * AHEAD, level, zeros, 10);
            sender.poll();

            assertThat(sender.report()).isEqualTo(new TransmitReport(2, 1, 1, 1));
        }
    }

    @Test
    void aTimedRetuneTakesEffectOnItsSample() throws IOException {
        Tuning elsewhere = Tuning.of(StandIn.RATE_HZ, 2480e6).withGain(new Gain.Overall(0));
        try (Radio a = air.open("");
                Radio b = air.open("")) {
            RadioSource listener = started(b, StandIn.TUNING);
            started(a, elsewhere);
            BurstSender sender = a.bursts(elsewhere, LENGTH);
            Hopper hopper = a.hopper(0.5e6);
            long at = a.nowSample() + AHEAD;
            assertThat(hopper.tune(2425e6, at + 1_234)).isZero();
            sender.send(at, level, zeros, LENGTH);

            assertThat(bursts(listener, b.nowSample() + AHEAD + 20_000))
                    .extracting(Burst::count)
                    .containsExactly(LENGTH - 1_234L);
        }
    }

    @Test
    void hoppingInsideTheBandNeedsNoRetuneAndRetunesDoNotPileUp() throws IOException {
        try (Radio radio = air.open("")) {
            started(radio, Tuning.of(10e6, 2427.5e6));
            Hopper hopper = radio.hopper(3e6);
            long far = 10_000_000_000L;
            assertThat(hopper.tune(2425e6, far)).isEqualTo(-2.5e6);
            for (int n = 0; n < Hopper.MOST_QUEUED_RETUNES; n++) {
                assertThat(hopper.tune(2440e6 + n * 10e6, far + n)).isZero();
            }
            assertThat(hopper.tune(2405e6, far + 10)).isNaN();
        }
    }

    @Test
    void aB200HopsOnlyInsideItsBand() throws IOException {
        try (Radio radio = air.open("hardware=B210")) {
            started(radio, Tuning.of(20e6, 2412.5e6));
            Hopper hopper = radio.hopper(3e6);
            hopper.requireReach(2405e6, 2420e6);

            assertThat(hopper.tune(2480e6, AHEAD)).isNaN();
            assertThatThrownBy(() -> hopper.requireReach(2405e6, 2425e6))
                    .isInstanceOf(InputException.class)
                    .hasMessageContainingAll("cannot retune at a set time", "23 Msps");
        }
    }

    @Test
    void theMediumMovesASignalToTheListenersRateAndCentre() throws IOException {
        try (Radio a = air.open("timed=0");
                Radio b = air.open("")) {
            RadioSource listener = started(b, Tuning.of(5e6, 2424.5e6));
            send(a.transmit(StandIn.TUNING));
            SampleBlock block = StandIn.block(listener, 1000);
            do {
                StandIn.next(listener, block);
            } while (StandIn.word(block, 0) == 0);
            StandIn.next(listener, block);

            // The level has become a tone at +500 kHz, a tenth of a turn each sample.
            double phase = Math.atan2(StandIn.q(block, 0), StandIn.i(block, 0));
            for (int n = 0; n < block.count(); n++) {
                assertThat(StandIn.i(block, n)).isCloseTo(0.5 * Math.cos(phase + 0.2 * Math.PI * n), within(0.01));
                assertThat(StandIn.q(block, n)).isCloseTo(0.5 * Math.sin(phase + 0.2 * Math.PI * n), within(0.01));
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "short=999", "timed=0,mtu=8192"})
    void aSinkHasSentEverythingWhenItIsClosed(String kind) throws IOException {
        try (Radio a = air.open(kind);
                Radio b = air.open("")) {
            RadioSource listener = started(b, StandIn.TUNING);
            assertThat(send(a.transmit(StandIn.TUNING)).bursts()).isOne();

            assertThat(bursts(listener, b.nowSample()).stream()
                            .mapToLong(Burst::count)
                            .sum())
                    .isEqualTo(10 * LENGTH);
        }
    }

    @Test
    void aSinkReportsALateBurst() throws IOException {
        try (Radio radio = air.open("late=1")) {
            assertThat(send(radio.transmit(StandIn.TUNING)).late()).isOne();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"stall_at=0", "remove_at=0,absent=1e6"})
    void aRadioThatTakesNothingEndsInAnError(String faults) {
        RadioChoice choice =
                new RadioChoice(air.arguments(faults), Optional.empty(), Optional.empty(), Duration.ofMillis(50));
        try (Radio radio = Radio.open(choice, notice -> {})) {
            assertThatThrownBy(() -> send(radio.transmit(StandIn.TUNING)))
                    .hasMessageContaining("stopped taking samples");
        }
    }

    private TransmitReport send(RadioSink sink) throws IOException {
        try (sink) {
            for (int n = 0; n < 10; n++) {
                sink.write(level, zeros, LENGTH);
            }
        }
        return sink.report();
    }

    private static RadioSource started(Radio radio, Tuning tuning) throws IOException {
        RadioSource source = radio.receive(tuning);
        StandIn.next(source, StandIn.block(source, 100));
        return source;
    }

    private static List<Burst> bursts(RadioSource source, long endSample) throws IOException {
        List<Burst> bursts = new ArrayList<>();
        SampleBlock block = StandIn.block(source, 4096);
        long run = 0;
        while (StandIn.next(source, block).firstSample() < endSample || run > 0) {
            for (int n = 0; n < block.count(); n++) {
                if (StandIn.word(block, n) != 0) {
                    run++;
                } else if (run > 0) {
                    bursts.add(new Burst(block.firstSample() + n - run, run));
                    run = 0;
                }
            }
        }
        return bursts;
    }
}
