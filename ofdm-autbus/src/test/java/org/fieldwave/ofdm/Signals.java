package org.fieldwave.ofdm;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.lang.foreign.ValueLayout;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.fieldwave.dsp.SampleBlock;
import org.fieldwave.dsp.SampleFormat;
import org.fieldwave.dsp.SampleSource;
import org.fieldwave.dsp.StreamInfo;
import org.fieldwave.dsp.autbus.CodeBlock;
import org.fieldwave.dsp.autbus.CodeBlockHandler;
import org.fieldwave.dsp.autbus.OutgoingFrame;
import org.fieldwave.dsp.autbus.ResourceBlock;
import org.fieldwave.dsp.autbus.Schedule;
import org.fieldwave.dsp.autbus.TransmitMode;
import org.fieldwave.dsp.autbus.WorkingMode;
import org.fieldwave.dsp.model.MemorySource;
import org.fieldwave.dsp.ring.Pipeline;
import org.fieldwave.dsp.ring.RingLayout;
import org.fieldwave.ofdm.demod.SenderQuality;
import org.fieldwave.ofdm.link.Conditions;
import org.fieldwave.ofdm.link.SimulatedBus;
import org.fieldwave.ofdm.link.Traffic;
import org.fieldwave.ofdm.link.TrafficCheck;

/** What the modem's tests share: signals in memory, and a receiver run over them. */
final class Signals {
    static final long SEED = 1;
    static final StreamInfo NATIVE =
            new StreamInfo(SampleFormat.RF32, TransmitMode.SAMPLE_RATE_HZ, OptionalDouble.empty());

    /** Everything that a receiver handed over. */
    static final class Heard implements CodeBlockHandler {
        final TrafficCheck check = new TrafficCheck(SEED);
        final List<CodeBlock> blocks = new ArrayList<>();
        final List<Double> clocksPpm = new ArrayList<>();
        List<SenderQuality> senders = List.of();

        @Override
        public void onFrameStart(long frame, TransmitMode mode, double startNs, double clockPpm) {
            clocksPpm.add(clockPpm);
        }

        @Override
        public void onBlock(CodeBlock block) {
            check.onBlock(block);
            blocks.add(new CodeBlock().copyFrom(block));
        }

        long rightIn(long frame) {
            Traffic traffic = new Traffic(SEED);
            return blocks.stream()
                    .filter(block -> block.frame() == frame && block.crcOk() && traffic.matches(block))
                    .count();
        }

        void assertExactly(long count) {
            assertThat(List.of(check.right(), check.wrong(), check.bad())).containsExactly(count, 0L, 0L);
        }
    }

    private Signals() {}

    static Heard receive(SampleSource source) throws IOException {
        return receive(source, Schedule.UNKNOWN, RingLayout.of(1, AutbusReceiver.blockSamples(source.info())));
    }

    static Heard receive(SampleSource source, Schedule schedule, RingLayout layout) throws IOException {
        Heard heard = new Heard();
        AutbusReceiver receiver =
                new AutbusReceiver(source.info(), AutbusReceiver.Options.DEFAULT.withSchedule(schedule), layout, heard);
        new Pipeline(source, receiver).run();
        heard.senders = receiver.senders();
        return heard;
    }

    static Heard receive(float[] samples) throws IOException {
        return receive(MemorySource.of(NATIVE, samples, samples));
    }

    static SimulatedBus bus(WorkingMode mode, int frames, Conditions conditions) {
        return SimulatedBus.testLayout(SampleFormat.RF32, mode, Optional.empty(), frames, conditions);
    }

    static float[] samplesOf(SimulatedBus bus) {
        SampleBlock block = new SampleBlock(0, SampleFormat.RF32, 0, 1 << 21);
        bus.read(block);
        return block.space().asSlice(0, 4L * block.count()).toArray(ValueLayout.JAVA_FLOAT);
    }

    /** I and Q of frames in the test layout, straight from a transmitter. */
    static float[][] transmit(StreamInfo info, WorkingMode mode, int frames) {
        return transmit(info, Schedule.testLayout(mode).blocksOf(0), true, frames);
    }

    static float[][] transmit(StreamInfo info, List<ResourceBlock> resources, boolean sync, int frames) {
        WorkingMode mode = resources.getFirst().mode();
        AutbusTransmitter transmitter = new AutbusTransmitter(info, mode.transmitMode());
        int symbols = frames * TransmitMode.SYMBOLS_PER_FRAME + 1;
        float[][] planes = new float[2][symbols * transmitter.maxSymbolSamples()];
        OutgoingFrame frame = new OutgoingFrame(mode.transmitMode());
        int count = 0;
        for (int symbol = 0; symbol < symbols; symbol++) {
            int number = symbol / TransmitMode.SYMBOLS_PER_FRAME;
            if (symbol % TransmitMode.SYMBOLS_PER_FRAME == 0) {
                frame.clear();
                if (number < frames) {
                    if (sync) {
                        frame.addSync();
                    }
                    resources.forEach(block -> new Traffic(SEED).fill(frame, number, block));
                }
            }
            count += transmitter.render(frame, symbol % TransmitMode.SYMBOLS_PER_FRAME, planes[0], planes[1], count);
        }
        return new float[][] {Arrays.copyOf(planes[0], count), Arrays.copyOf(planes[1], count)};
    }
}
