package org.fieldwave.runtime.radio;

import com.sun.management.ThreadMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.util.function.BooleanSupplier;
import org.fieldwave.dsp.SampleBlock;
import org.fieldwave.dsp.SampleSource;
import org.fieldwave.dsp.StreamInfo;
import org.fieldwave.dsp.model.MemorySource;
import org.fieldwave.dsp.ring.Chain;
import org.fieldwave.dsp.ring.Pipeline;

/**
 * Runs a chain on a made-up signal until it is compiled. Vector code is a hundred times slower until then, and a radio
 * does not wait.
 *
 * <p>Uncompiled vector code allocates every vector and a compiled chain allocates nothing, so the heap tells when it is
 * ready. Unlike a stopwatch, that holds on a busy machine too.
 */
public final class WarmUp {
    private static final long ROUND_NS = 50_000_000;
    private static final long QUIET_BYTES_A_ROUND = 64 << 10;

    /** After this long, a chain that is fast enough may start although some rare path still allocates. */
    private static final long PATIENCE_NS = 2_000_000_000L;

    private static final double FAST_ENOUGH = 3;
    private static final long LONGEST_NS = 20_000_000_000L;

    private WarmUp() {}

    /**
     * Uses the chain up; give the radio a fresh one of the same kind.
     *
     * @return the chain's last speed, as a multiple of real time
     */
    public static double run(Chain chain, MemorySource signal, BooleanSupplier stopRequested) throws IOException {
        Rehearsal rehearsal = new Rehearsal(signal, stopRequested);
        new Pipeline(rehearsal, chain).run();
        // What the compiler left behind is collected now, and not in the middle of the stream.
        System.gc();
        return rehearsal.speed;
    }

    /** The signal, over and over, with a gap after the first pass. */
    private static final class Rehearsal implements SampleSource {
        private final ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        private final SampleSource endless;
        private final long passSamples;
        private final BooleanSupplier stopRequested;
        private final long startNs = System.nanoTime();
        private long roundStartNs = startNs;
        private long roundStartBytes;
        private long roundSamples;
        private double speed;

        Rehearsal(MemorySource signal, BooleanSupplier stopRequested) {
            this.stopRequested = stopRequested;
            endless = signal.range(0, Long.MAX_VALUE);
            passSamples = signal.length();
        }

        @Override
        public StreamInfo info() {
            return endless.info();
        }

        @Override
        public boolean read(SampleBlock block) throws IOException {
            if (stopRequested.getAsBoolean() || isWarm() || !endless.read(block)) {
                return false;
            }
            if (block.firstSample() == passSamples) {
                block.markGap();
            }
            roundSamples += block.count();
            return true;
        }

        @Override
        public void close() {}

        private boolean isWarm() {
            long nowNs = System.nanoTime();
            if (nowNs - roundStartNs < ROUND_NS || roundSamples < passSamples) {
                return nowNs - startNs > LONGEST_NS;
            }
            long bytes = threads.getTotalThreadAllocatedBytes();
            boolean quiet = bytes - roundStartBytes < QUIET_BYTES_A_ROUND;
            speed = (double) info().nsAt(roundSamples) / (nowNs - roundStartNs);
            roundStartNs = nowNs;
            roundStartBytes = bytes;
            roundSamples = 0;
            return quiet || (nowNs - startNs > PATIENCE_NS && speed > FAST_ENOUGH);
        }
    }
}
