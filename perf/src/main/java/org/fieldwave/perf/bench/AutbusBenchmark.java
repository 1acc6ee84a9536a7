package org.fieldwave.perf.bench;

import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.concurrent.TimeUnit;
import org.fieldwave.dsp.SampleBlock;
import org.fieldwave.dsp.SampleFormat;
import org.fieldwave.dsp.StreamInfo;
import org.fieldwave.dsp.autbus.OutgoingFrame;
import org.fieldwave.dsp.autbus.Schedule;
import org.fieldwave.dsp.autbus.TransmitMode;
import org.fieldwave.dsp.autbus.WorkingMode;
import org.fieldwave.dsp.kernel.SampleEncoder;
import org.fieldwave.dsp.model.MemorySource;
import org.fieldwave.dsp.ring.Pipeline;
import org.fieldwave.dsp.ring.RingLayout;
import org.fieldwave.ofdm.AutbusReceiver;
import org.fieldwave.ofdm.AutbusTransmitter;
import org.fieldwave.ofdm.link.Conditions;
import org.fieldwave.ofdm.link.SimulatedBus;
import org.fieldwave.ofdm.link.Traffic;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.infra.Blackhole;

/** The AUTBUS modem on a full bus, in millions of samples a second; 98.3 is real time. */
@State(Scope.Thread)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
public class AutbusBenchmark {
    /** The longest frame; the others divide it. */
    private static final int FRAME_SAMPLES = 393_216;

    private static final int RECORDED_FRAMES = 20;
    private static final int RECEIVED_SAMPLES = 200 * FRAME_SAMPLES;
    private static final double CLOCK_PPM = 100;
    private static final StreamInfo INFO =
            new StreamInfo(SampleFormat.RI16, TransmitMode.SAMPLE_RATE_HZ, OptionalDouble.empty());

    @Param("B3")
    public WorkingMode mode = WorkingMode.B3;

    /** The test layout at 24 dB, with the clock 100 ppm off. */
    @State(Scope.Thread)
    public static class Received {
        @Param({"1", "2"})
        public int threads = 1;

        private MemorySource samples = new MemorySource(INFO, MemorySegment.NULL);

        @Setup
        public void record(AutbusBenchmark benchmark) {
            long frames =
                    (long) RECORDED_FRAMES << benchmark.mode.transmitMode().number();
            SampleBlock block = new SampleBlock(
                    0, INFO.format(), 0, (int) (RECORDED_FRAMES * FRAME_SAMPLES / (1 + CLOCK_PPM / 1e6)));
            SimulatedBus.testLayout(
                            INFO.format(), benchmark.mode, Optional.empty(), frames, Conditions.of(24, CLOCK_PPM, 1))
                    .read(block);
            samples = new MemorySource(INFO, block.space());
        }
    }

    /** A transmitter, and the conversion to 16 bits. */
    @State(Scope.Thread)
    public static class Sent {
        private final SampleEncoder encoder = new SampleEncoder(INFO.format());
        private final float[] symbol = new float[TransmitMode.TM0.symbolSamples()];
        private final MemorySegment stored = Arena.ofAuto().allocate(2L * symbol.length);
        private AutbusTransmitter transmitter = new AutbusTransmitter(INFO, TransmitMode.TM0);
        private OutgoingFrame frame = new OutgoingFrame(TransmitMode.TM0);

        @Setup
        public void fill(AutbusBenchmark benchmark) {
            transmitter = new AutbusTransmitter(INFO, benchmark.mode.transmitMode());
            frame = new OutgoingFrame(benchmark.mode.transmitMode()).addSync();
            Schedule.testLayout(benchmark.mode).blocksOf(0).forEach(block -> new Traffic(1).fill(frame, 0, block));
        }
    }

    @Benchmark
    @OperationsPerInvocation(RECEIVED_SAMPLES)
    public void receive(Received received, Blackhole blocks) throws IOException {
        RingLayout layout = RingLayout.of(received.threads, AutbusReceiver.blockSamples(INFO));
        AutbusReceiver receiver = new AutbusReceiver(INFO, AutbusReceiver.Options.DEFAULT, layout, blocks::consume);
        new Pipeline(received.samples.range(0, RECEIVED_SAMPLES), receiver).run();
    }

    @Benchmark
    @OperationsPerInvocation(FRAME_SAMPLES)
    public void transmit(Sent sent) {
        for (int symbol = 0, samples = 0; samples < FRAME_SAMPLES; symbol++) {
            int count = sent.transmitter.render(
                    sent.frame, symbol % TransmitMode.SYMBOLS_PER_FRAME, sent.symbol, sent.symbol, 0);
            sent.encoder.encode(sent.symbol, sent.symbol, 0, count, sent.stored, 0);
            samples += count;
        }
    }
}
