package org.fieldwave.perf.profile;

import java.lang.foreign.MemorySegment;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import org.fieldwave.dsp.SampleBlock;
import org.fieldwave.dsp.StreamInfo;
import org.fieldwave.dsp.autbus.OutgoingFrame;
import org.fieldwave.dsp.autbus.Schedule;
import org.fieldwave.dsp.autbus.TransmitMode;
import org.fieldwave.dsp.autbus.WorkingMode;
import org.fieldwave.dsp.kernel.SampleEncoder;
import org.fieldwave.dsp.model.MemorySource;
import org.fieldwave.dsp.ring.Chain;
import org.fieldwave.dsp.ring.Handler;
import org.fieldwave.dsp.ring.RingLayout;
import org.fieldwave.dsp.ring.Stage;
import org.fieldwave.dsp.ring.Stopwatch;
import org.fieldwave.ofdm.AutbusTransmitter;
import org.fieldwave.ofdm.link.Traffic;
import org.fieldwave.oqpsk.OqpskBurst;
import org.fieldwave.oqpsk.OqpskPhy;
import org.fieldwave.runtime.wpan.WpanRehearsal;

/** A transmitter that never pauses. It fills the blocks of a silent source, and nothing is sent anywhere. */
public final class TransmitWorkloads {
    private static final int BLOCK_SAMPLES = 8192;
    private static final long GAP_NS = 192_000;

    private record Filling(RingLayout layout, int historySamples, List<Stage> stages) implements Chain {}

    private TransmitWorkloads() {}

    /** The longest frames, one after the other, on each channel of the band. */
    public static Workload oqpsk(StreamInfo info, Duration duration) {
        OqpskPhy.requireRate(info.rateHz());
        OqpskBurst frame = OqpskBurst.of(WpanRehearsal.psdu(new SplittableRandom(1), OqpskPhy.MAX_PSDU_OCTETS), 0);
        List<Integer> channels = OqpskPhy.channelsIn(info);
        OqpskBurst[] bursts = channels.stream()
                .map(channel -> frame.withAmplitude(1.0 / channels.size())
                        .withOffsetHz(
                                OqpskPhy.centerHz(channel) - info.centerHz().orElseThrow()))
                .toArray(OqpskBurst[]::new);
        long periodSamples = info.sampleAt(OqpskPhy.durationNs(OqpskPhy.MAX_PSDU_OCTETS) + GAP_NS);
        return of("oqpsk on channels " + channels, info, duration, () -> {
            float[] i = new float[BLOCK_SAMPLES];
            float[] q = new float[BLOCK_SAMPLES];
            SampleEncoder encoder = new SampleEncoder(info.format());
            return (block, stopwatch) -> {
                Arrays.fill(i, 0);
                Arrays.fill(q, 0);
                long inPeriod = block.firstSample() % periodSamples;
                for (OqpskBurst burst : bursts) {
                    burst.addTo(i, q, inPeriod, block.count(), info.rateHz());
                    burst.addTo(i, q, inPeriod - periodSamples, block.count(), info.rateHz());
                }
                stopwatch.lap("modulate");
                encoder.encode(i, q, 0, block.count(), block.space(), 0);
            };
        });
    }

    /** A full bus in the test layout. */
    public static Workload autbus(StreamInfo info, WorkingMode mode, Duration duration) {
        return of("autbus in mode " + mode, info, duration, () -> new FullBus(info, mode));
    }

    private static Workload of(String signal, StreamInfo info, Duration duration, Supplier<Handler> handlers) {
        MemorySource silence = new MemorySource(
                info,
                MemorySegment.ofArray(new byte[BLOCK_SAMPLES * info.format().bytesPerSample()]));
        return new Workload(
                "transmitting " + signal,
                RingLayout.of(1, BLOCK_SAMPLES),
                layout -> new Filling(layout, 0, List.of(Stage.serial("convert", handlers.get()))),
                silence,
                silence.range(0, info.sampleAt(duration.toNanos())),
                Optional.empty());
    }

    private static final class FullBus implements Handler {
        private final AutbusTransmitter transmitter;
        private final OutgoingFrame frame;
        private final SampleEncoder encoder;
        private final float[] i;
        private final float[] q;
        private int symbol;
        private int ready;

        FullBus(StreamInfo info, WorkingMode mode) {
            transmitter = new AutbusTransmitter(info, mode.transmitMode());
            encoder = new SampleEncoder(info.format());
            i = new float[BLOCK_SAMPLES + transmitter.maxSymbolSamples()];
            q = new float[i.length];
            frame = new OutgoingFrame(mode.transmitMode());
            frame.addSync();
            Traffic traffic = new Traffic(1);
            Schedule.testLayout(mode).blocksOf(0).forEach(resource -> traffic.fill(frame, 0, resource));
        }

        @Override
        public void onBlock(SampleBlock block, Stopwatch stopwatch) {
            transmitter.timeWith(stopwatch);
            while (ready < block.count()) {
                ready += transmitter.render(frame, symbol, i, q, ready);
                symbol = (symbol + 1) % TransmitMode.SYMBOLS_PER_FRAME;
            }
            encoder.encode(i, q, 0, block.count(), block.space(), 0);
            ready -= block.count();
            System.arraycopy(i, block.count(), i, 0, ready);
            System.arraycopy(q, block.count(), q, 0, ready);
        }
    }
}
