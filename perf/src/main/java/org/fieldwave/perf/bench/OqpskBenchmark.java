package org.fieldwave.perf.bench;

import java.io.IOException;
import java.util.concurrent.TimeUnit;
import org.fieldwave.dsp.kernel.IqBuffer;
import org.fieldwave.dsp.model.MemorySource;
import org.fieldwave.dsp.ring.Pipeline;
import org.fieldwave.dsp.ring.RingLayout;
import org.fieldwave.oqpsk.OqpskBurst;
import org.fieldwave.oqpsk.OqpskPhy;
import org.fieldwave.oqpsk.OqpskReceiver;
import org.fieldwave.perf.signal.OqpskTraffic;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.infra.Blackhole;

/** The O-QPSK modem. The loads of the receiver each stress another of its parts. */
@State(Scope.Thread)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
public class OqpskBenchmark {
    private static final int RECEIVED_SAMPLES = 40_000_000;
    private static final int RECORDED_SAMPLES = 2_000_000;
    private static final int SENT_SAMPLES = 16_384;

    private final OqpskBurst burst =
            OqpskBurst.of(new byte[OqpskPhy.MAX_PSDU_OCTETS], 0).withOffsetHz(1e5);
    private final IqBuffer sent = new IqBuffer(SENT_SAMPLES);

    /** What the receiver is given. */
    public enum Load {
        /** The detector alone. */
        IDLE,
        /** Mostly acquisition. */
        SHORT_FRAMES,
        /** Mostly despreading. */
        LONG_FRAMES,
        ONE_CHANNEL,
        ALL_CHANNELS
    }

    /** A recording of one load. */
    @State(Scope.Thread)
    public static class Received {
        @Param
        public Load load = Load.IDLE;

        private MemorySource samples = OqpskTraffic.ONE_CHANNEL.record(0, 0, 1).samples();

        @Setup
        public void record() {
            OqpskTraffic traffic =
                    switch (load) {
                        case IDLE, ONE_CHANNEL -> OqpskTraffic.ONE_CHANNEL;
                        case SHORT_FRAMES -> crowded(5);
                        case LONG_FRAMES -> crowded(OqpskPhy.MAX_PSDU_OCTETS);
                        case ALL_CHANNELS -> OqpskTraffic.ALL_CHANNELS;
                    };
            int frames = load == Load.IDLE ? 0 : Integer.MAX_VALUE;
            samples = traffic.record(RECORDED_SAMPLES / traffic.info().rateHz(), frames, 1)
                    .samples();
        }

        private static OqpskTraffic crowded(int octets) {
            OqpskTraffic usual = OqpskTraffic.ONE_CHANNEL;
            return new OqpskTraffic(usual.info(), octets, octets, 0.7, usual.ebN0Db(), 0, usual.senders());
        }
    }

    @Benchmark
    @OperationsPerInvocation(RECEIVED_SAMPLES)
    public void receive(Received received, Blackhole frames) throws IOException {
        MemorySource source = received.samples.range(0, RECEIVED_SAMPLES);
        RingLayout layout = RingLayout.of(1, OqpskReceiver.blockSamples(source.info()));
        new Pipeline(source, new OqpskReceiver(source.info(), OqpskReceiver.Options.DEFAULT, layout, frames::consume))
                .run();
    }

    @Benchmark
    @OperationsPerInvocation(SENT_SAMPLES)
    public void transmit() {
        burst.addTo(sent.i, sent.q, 0, SENT_SAMPLES, 4e6);
    }
}
