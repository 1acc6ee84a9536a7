package org.fieldwave.ofdm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.fieldwave.dsp.autbus.SideBand.LOWER;
import static org.fieldwave.dsp.autbus.SideBand.UPPER;
import static org.fieldwave.ofdm.Signals.SEED;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.fieldwave.dsp.SampleFormat;
import org.fieldwave.dsp.StreamInfo;
import org.fieldwave.dsp.autbus.CodeBlock;
import org.fieldwave.dsp.autbus.ResourceBlock;
import org.fieldwave.dsp.autbus.Schedule;
import org.fieldwave.dsp.autbus.TransmitMode;
import org.fieldwave.dsp.autbus.WorkingMode;
import org.fieldwave.dsp.model.Cable;
import org.fieldwave.dsp.model.Interference;
import org.fieldwave.dsp.model.MemorySource;
import org.fieldwave.dsp.model.Noise;
import org.fieldwave.dsp.ring.PushedChain;
import org.fieldwave.dsp.ring.RingLayout;
import org.fieldwave.ofdm.Signals.Heard;
import org.fieldwave.ofdm.demod.SenderQuality;
import org.fieldwave.ofdm.link.Conditions;
import org.fieldwave.ofdm.link.SimulatedBus;
import org.fieldwave.ofdm.link.SimulatedBus.Sender;
import org.fieldwave.ofdm.link.TrafficCheck;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class AutbusReceiverTest {
    /** Where an ideal receiver loses 1 % of the blocks, in the order of the modes. */
    private static final double[] IDEAL_DB = {
        11.6, 14.4, 21.2, 11.9, 14.4, 21.2, 15.3, 21.7, 15.0, 21.9, 7.0, 11.7, 14.4, 21.3, 7.0, 11.9, 14.4, 21.3, 14.7,
        21.8, 14.9, 22.0
    };

    private static final int FRAME = TransmitMode.TM3.frameSamples();
    private static final int B11_BLOCKS = 124;

    @ParameterizedTest
    @EnumSource
    void losesAtMostOnePercentNearTheIdealFigure(WorkingMode mode) throws IOException {
        double snrDb = IDEAL_DB[mode.number()] + 1.5;
        SimulatedBus bus = Signals.bus(mode, 2 + mode.transmitMode().number(), Conditions.of(snrDb, 80, SEED));
        Heard heard = Signals.receive(bus);
        assertThat((double) heard.check.right()).isGreaterThanOrEqualTo(0.99 * bus.blocksSent());
        assertThat(heard.check.wrong()).isZero();
        assertThat(heard.senders.getLast().snrDb()).isCloseTo(snrDb, within(0.7));
    }

    @ParameterizedTest
    @CsvSource({"B3, 150", "A2, -150", "B11, -150"})
    void aLoneFrameIsEnoughToFindTheClock(WorkingMode mode, double ppm) throws IOException {
        SimulatedBus bus = Signals.bus(mode, 1, Conditions.of(24, ppm, SEED));
        Heard heard = Signals.receive(bus);
        heard.assertExactly(bus.blocksSent());
        assertThat(heard.clocksPpm)
                .singleElement()
                .satisfies(found -> assertThat(found).isCloseTo(ppm, within(5.0)));
    }

    @Property(tries = 12, seed = "1")
    void locksOnTheFirstWholeFrameInEitherPolarity(
            @ForAll @IntRange(min = 600, max = 49_000) int start, @ForAll boolean inverted) throws IOException {
        float[] whole = b11(3);
        float[] cut = Arrays.copyOfRange(whole, start, whole.length);
        for (int n = 0; inverted && n < cut.length; n++) {
            cut[n] = -cut[n];
        }
        List<CodeBlock> blocks = Signals.receive(cut).blocks;
        assertThat(blocks).hasSize(2 * B11_BLOCKS).allMatch(CodeBlock::crcOk);
        assertThat(blocks.getFirst().frame()).isZero();
        assertThat((double) blocks.getFirst().sample()).isCloseTo((FRAME + 768) / 1.0001 - start, within(0.6));
    }

    @ParameterizedTest
    @CsvSource({"3, false", "40, false", "7000, false", "7000, true", "60000, true"})
    void locksAgainAfterSamplesAreLost(int lost, boolean reported) {
        float[] whole = b11(7);
        int cut = 3 * FRAME + 20_000;
        Heard heard = new Heard();
        PushedChain chain = new PushedChain(
                SampleFormat.RF32,
                new AutbusReceiver(Signals.NATIVE, AutbusReceiver.Options.DEFAULT, RingLayout.of(1, 5000), heard));
        float[] rest = Arrays.copyOfRange(whole, cut + lost, whole.length);
        chain.push(0, whole, whole, cut);
        chain.push(reported ? cut + lost : cut, rest, rest, rest.length);
        chain.finish();
        assertThat(heard.rightIn(3)).isGreaterThan(40);
        assertThat(heard.rightIn(4)).isEqualTo(lost < FRAME ? B11_BLOCKS : 0);
        assertThat(heard.rightIn(5) + heard.rightIn(6)).isEqualTo(2 * B11_BLOCKS);
        assertThat(heard.check.wrong()).isZero();
    }

    @Test
    void aLostSyncSignalCostsOnlyWhatItHit() throws IOException {
        float[] samples = b11(5);
        Arrays.fill(samples, 2 * FRAME, 2 * FRAME + 1400, 0);
        Heard heard = Signals.receive(samples);
        assertThat(heard.rightIn(2)).isEqualTo(59);
        assertThat(heard.check.right()).isEqualTo(4 * B11_BLOCKS + 59);
    }

    @Test
    void resultsDependOnNeitherThreadsNorBlockSize() throws IOException {
        float[] samples = Signals.samplesOf(Signals.bus(WorkingMode.B9, 6, Conditions.of(20.7, -120, SEED)));
        List<List<String>> results = new ArrayList<>();
        for (RingLayout layout : List.of(RingLayout.of(1, 1 << 20), RingLayout.of(2, 777), RingLayout.of(3, 100_000))) {
            Heard heard = Signals.receive(MemorySource.of(Signals.NATIVE, samples, samples), Schedule.UNKNOWN, layout);
            assertThat(heard.check.bad()).isPositive();
            results.add(heard.blocks.stream()
                    .map(block -> block.arrivalNs() + " " + block.snrDb() + Arrays.toString(block.toByteArray()))
                    .toList());
        }
        assertThat(results).containsOnly(results.getFirst());
    }

    @Test
    void blocksThatFailAreAllCountedAndNeverGood() throws IOException {
        SimulatedBus bus = Signals.bus(WorkingMode.B11, 4, Conditions.of(19.5, 0, SEED));
        TrafficCheck check = Signals.receive(bus).check;
        assertThat(check.bad()).isGreaterThan(bus.blocksSent() / 4);
        assertThat(check.right() + check.bad()).isEqualTo(bus.blocksSent());
    }

    @Test
    void noiseAndTonesAloneGiveNothing() throws IOException {
        float[] samples = new float[1_500_000];
        new Noise(1).addTo(samples, 1_000_000, 0.01);
        new Interference(new Interference.Carrier(0.0625, 1), Interference.Impulses.NONE, 1).addTo(samples, 500_000);
        Heard heard = Signals.receive(samples);
        assertThat(heard.clocksPpm).isEmpty();
        assertThat(heard.blocks).isEmpty();
    }

    @Test
    void sendersAreToldApartByTheirCables() throws IOException {
        Heard heard = Signals.receive(fiveSenders());
        heard.assertExactly(fiveSenders().blocksSent());
        assertThat(heard.senders).extracting(SenderQuality::resource).containsExactlyElementsOf(layout());
        double laterNs =
                Cable.twistedPair(110).delayNs() - Cable.twistedPair(10).delayNs();
        assertThat(heard.senders.get(2).delayNs()).isCloseTo(laterNs, within(25.0));
    }

    @Test
    void anExclusiveScheduleLeavesTheRestAlone() throws IOException {
        ResourceBlock even = layout().get(2);
        ResourceBlock odd = layout().get(3);
        ResourceBlock silent = new ResourceBlock(UPPER, 50, 4, WorkingMode.A9);
        Schedule schedule = new Schedule(0, List.of(List.of(even, silent), List.of(odd)), true);
        Signals.receive(fiveSenders(), schedule, RingLayout.of(1, FRAME))
                .assertExactly(2L * even.codeBlocks() + odd.codeBlocks());
    }

    @Test
    void aWrongScheduleOnlyCostsTime() throws IOException {
        Schedule wrong = new Schedule(0, Schedule.testLayout(WorkingMode.A8).cycle(), false);
        Signals.receive(fiveSenders(), wrong, RingLayout.of(1, FRAME))
                .assertExactly(fiveSenders().blocksSent());
    }

    @Test
    void aCarrierInTheBandCostsOnlyItsSubcarriers() throws IOException {
        SimulatedBus bus =
                Signals.bus(WorkingMode.B3, 2, Conditions.of(28, 30, SEED).withCarrier(7.013e6, -15));
        Signals.receive(bus).assertExactly(bus.blocksSent());
    }

    /** The pilots of A9 tell echoes apart up to 48 samples, and those of A7 up to 96. */
    @ParameterizedTest
    @CsvSource({"B11, 120", "A9, 15", "A9, 40", "A7, 80"})
    void aStrongEchoIsUndone(WorkingMode mode, int delaySamples) throws IOException {
        SimulatedBus bus = Signals.bus(mode, 2, Conditions.of(200, 80, SEED));
        float[] samples = Signals.samplesOf(bus);
        for (int n = samples.length - 1; n >= delaySamples; n--) {
            samples[n] += 0.35f * samples[n - delaySamples] - 0.15f * samples[n - delaySamples / 2];
        }
        new Noise(1).addTo(samples, samples.length, AutbusTransmitter.noisePower(bus.info(), 27));
        Signals.receive(samples).assertExactly(bus.blocksSent());
    }

    /** Each symbol turns the top subcarrier by 0.01 rad more, and the only pilot is the first of 64. */
    @Test
    void aSenderWhoseClockDriftsIsFollowed() throws IOException {
        List<ResourceBlock> layout = Schedule.testLayout(WorkingMode.B3).blocksOf(0);
        float[] samples = Signals.transmit(Signals.NATIVE, layout.subList(0, 1), true, 2)[0];
        StreamInfo fast =
                new StreamInfo(SampleFormat.RF32, TransmitMode.SAMPLE_RATE_HZ * (1 + 0.8e-6), OptionalDouble.empty());
        float[] terminal = Signals.transmit(fast, layout.subList(2, 3), false, 2)[0];
        for (int n = 0; n < terminal.length; n++) {
            samples[n] += terminal[n];
        }
        new Noise(1).addTo(samples, samples.length, AutbusTransmitter.noisePower(Signals.NATIVE, 26));
        Signals.receive(samples).assertExactly(2 * (4 + 126));
    }

    private static float[] b11(int frames) {
        return Signals.samplesOf(Signals.bus(WorkingMode.B11, frames, Conditions.of(30, 100, SEED)));
    }

    private static List<ResourceBlock> layout() {
        return List.of(
                ResourceBlock.downlink(WorkingMode.B10, 3),
                new ResourceBlock(LOWER, 5, 2, WorkingMode.A9),
                new ResourceBlock(LOWER, 7, 1, WorkingMode.A8),
                new ResourceBlock(LOWER, 8, 20, WorkingMode.B11),
                new ResourceBlock(UPPER, 6, 5, WorkingMode.B10));
    }

    /** At 110 m a sender is later than the pilots of carrier mode A can tell. */
    private static SimulatedBus fiveSenders() {
        double[] lengthsM = {10, 30, 110, 20, 50};
        List<Sender> senders = IntStream.range(0, 5)
                .mapToObj(n -> new Sender(
                        List.of(layout().get(n)),
                        Optional.of(Cable.twistedPair(lengthsM[n]).withStubs(List.of(0.2 * n)))))
                .toList();
        return new SimulatedBus(SampleFormat.RF32, senders, 3, Conditions.of(45, -60, SEED));
    }
}
