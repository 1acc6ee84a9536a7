package org.fieldwave.perf.bench;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.fieldwave.dsp.SampleFormat;
import org.fieldwave.dsp.kernel.Channelizer;
import org.fieldwave.dsp.kernel.IqBuffer;
import org.fieldwave.dsp.kernel.LagCorrelator;
import org.fieldwave.dsp.kernel.Mixer;
import org.fieldwave.dsp.kernel.ResamplingGrid;
import org.fieldwave.dsp.kernel.SampleDecoder;
import org.fieldwave.dsp.kernel.SampleEncoder;
import org.fieldwave.dsp.kernel.ToneCanceller;
import org.fieldwave.dsp.model.Noise;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** The kernels of dsp-pipeline, on samples that are in the cache. */
@State(Scope.Thread)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@OperationsPerInvocation(KernelBenchmark.SAMPLES)
public class KernelBenchmark {
    static final int SAMPLES = ToneCanceller.PAGE_SAMPLES;

    private static final int LAG = 64;

    private final IqBuffer input = noise(2 * SAMPLES);
    private final IqBuffer output = new IqBuffer(SAMPLES);
    private final Mixer mixer = new Mixer(1.3e6, 100e6);
    private final LagCorrelator correlator = new LagCorrelator(SAMPLES / LAG);

    /** Samples as a radio stores them. */
    @State(Scope.Thread)
    public static class Stored {
        @Param({"ci8", "ci16", "cf32"})
        public String format = "ci16";

        private final MemorySegment bytes = Arena.ofAuto().allocate(8L * SAMPLES, 64);
        private SampleDecoder decoder = new SampleDecoder(SampleFormat.CI16);
        private SampleEncoder encoder = new SampleEncoder(SampleFormat.CI16);

        @Setup
        public void choose() {
            decoder = new SampleDecoder(SampleFormat.parse(format).orElseThrow());
            encoder = new SampleEncoder(SampleFormat.parse(format).orElseThrow());
        }
    }

    /** A band with a channel every 5 MHz. */
    @State(Scope.Thread)
    public static class Band {
        private static final double SPAN_SECONDS = 1.25e-6;

        @Param({"4", "20", "100"})
        public int rateMsps = 4;

        private final IqBuffer[] channels = new IqBuffer[16];
        private Channelizer channelizer = newChannelizer();

        @Setup
        public void choose() {
            Arrays.setAll(channels, _ -> new IqBuffer(SAMPLES));
            channelizer = newChannelizer();
        }

        private Channelizer newChannelizer() {
            int count = Math.clamp(rateMsps / 5, 1, channels.length);
            double[] offsetsHz = IntStream.range(0, count)
                    .mapToDouble(n -> 5e6 * (n - (count - 1) / 2.0))
                    .toArray();
            ResamplingGrid grid = new ResamplingGrid(rateMsps * 1e6, 4e6, SPAN_SECONDS, 12e-9);
            return new Channelizer(grid, seconds -> Math.cos(seconds / SPAN_SECONDS), offsetsHz, 2 * SAMPLES);
        }
    }

    /** A stream with a tone of this amplitude, beside noise of power 1. */
    @State(Scope.Thread)
    public static class Toned {
        @Param({"0", "3"})
        public int amplitude;

        private final IqBuffer page = noise(SAMPLES);
        private final ToneCanceller canceller = new ToneCanceller(115);
        private long sample;

        @Setup
        public void addTone() {
            for (int n = 0; n < SAMPLES; n++) {
                page.i[n] += (float) (amplitude * Math.cos(Math.TAU * n / 16));
                page.q[n] += (float) (amplitude * Math.sin(Math.TAU * n / 16));
            }
        }
    }

    private static IqBuffer noise(int samples) {
        IqBuffer buffer = new IqBuffer(samples);
        new Noise(1).addTo(buffer.i, buffer.q, samples, 1);
        return buffer;
    }

    @Benchmark
    public void sampleDecoder(Stored stored) {
        stored.decoder.decode(stored.bytes, 0, SAMPLES, output.i, output.q, 0);
    }

    @Benchmark
    public void sampleEncoder(Stored stored) {
        stored.encoder.encode(input.i, input.q, 0, SAMPLES, stored.bytes, 0);
    }

    @Benchmark
    public void mixer() {
        mixer.mix(input, 0, SAMPLES, output);
    }

    @Benchmark
    public void channelizer(Band band) {
        band.channelizer.process(input, -SAMPLES / 2, 0, Math.ceilDiv(4 * SAMPLES, band.rateMsps), band.channels, 0);
    }

    @Benchmark
    public void lagCorrelator() {
        correlator.measure(input, LAG, LAG, SAMPLES / LAG, LAG);
    }

    @Benchmark
    public void toneCanceller(Toned toned) {
        output.copyFrom(toned.page, 0, 0, SAMPLES);
        toned.canceller.clean(output, 0, SAMPLES, toned.sample);
        toned.sample += SAMPLES;
    }
}
