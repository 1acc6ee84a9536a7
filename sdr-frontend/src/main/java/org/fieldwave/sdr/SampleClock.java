package org.fieldwave.sdr;

import org.fieldwave.dsp.StreamInfo;

/**
 * Gives each read its place in the stream, and maps places to the device's time. The reading thread alone writes.
 *
 * <p>Time stamps tell exactly how much was lost. Without them the host's clock tells roughly: the shortest delay ever
 * seen between a sample's place and its arrival says which sample the converter is taking now.
 */
final class SampleClock {
    static final long UNKNOWN = Long.MIN_VALUE;

    /** How far the crystals of host and radio may drift apart. */
    private static final double DRIFT = 200e-6;

    /** A longer jump of the stamps means that the clock was set, as a GPS receiver does once it has a fix. */
    private static final long LONGEST_LOSS_NS = 3_600_000_000_000L;

    private final StreamInfo info;
    private final int mtuSamples;
    private final int queueBuffers;
    private final long stampJitterSamples;
    private final long hostZeroNs = System.nanoTime();
    private volatile long deviceZeroNs = UNKNOWN;

    private long nextSample;
    private double leastDelaySamples = Double.POSITIVE_INFINITY;
    private boolean overflowed;
    private boolean interrupted;
    private boolean skipped;
    private boolean gap;
    private boolean estimated;

    SampleClock(StreamInfo info, int mtuSamples, int queueBuffers) {
        this.info = info;
        this.mtuSamples = mtuSamples;
        this.queueBuffers = queueBuffers;
        stampJitterSamples = Math.max(1, info.sampleAt(1_000));
    }

    /** The driver's queue has run over. */
    void overflowed() {
        overflowed = true;
    }

    /** Exactly this many samples are missing. */
    void skipped(int samples) {
        nextSample += samples;
        skipped = true;
    }

    /** The stream has failed or was restarted. */
    void interrupted() {
        interrupted = true;
    }

    /** The device was opened afresh, so its clock has nothing to do with the earlier stamps. */
    void reconnected() {
        interrupted = true;
        deviceZeroNs = UNKNOWN;
    }

    /** The index of the first of {@code count} samples that arrived at {@code hostNs}, stamped or {@link #UNKNOWN}. */
    long place(int count, long stampNs, long hostNs) {
        double hostSample = (hostNs - hostZeroNs) * (info.rateHz() / 1e9);
        gap = nextSample > 0 && (overflowed || interrupted || skipped);
        long first = nextSample + (nextSample == 0 ? 0 : lostSamples(count, stampNs, hostSample));
        nextSample = first + count;
        leastDelaySamples = Math.min(leastDelaySamples + DRIFT * count, hostSample - nextSample);
        overflowed = false;
        interrupted = false;
        skipped = false;
        if (stampNs != UNKNOWN) {
            deviceZeroNs = stampNs - info.nsAt(first);
        }
        return first;
    }

    /** Whether the last read that was placed does not continue the one before. */
    boolean followsGap() {
        return gap;
    }

    /** Whether any loss had to be judged by the host's clock. */
    boolean hasEstimated() {
        return estimated;
    }

    /** The device's time at a sample, or {@link #UNKNOWN}. Any thread may ask. */
    long deviceNs(long sample) {
        long zeroNs = deviceZeroNs;
        return zeroNs == UNKNOWN ? UNKNOWN : zeroNs + info.nsAt(sample);
    }

    long nowSample(Link link) {
        if (!link.enter()) {
            return -1;
        }
        try {
            long zeroNs = deviceZeroNs;
            return zeroNs == UNKNOWN ? -1 : info.sampleAt(link.device().timeNs() - zeroNs);
        } finally {
            link.leave();
        }
    }

    private long lostSamples(int count, long stampNs, double hostSample) {
        if (stampNs != UNKNOWN && deviceZeroNs != UNKNOWN) {
            long jumpNs = stampNs - deviceNs(nextSample);
            long jump = info.sampleAt(jumpNs);
            if (!gap && Math.abs(jump) <= stampJitterSamples) {
                return 0;
            }
            gap = true;
            if (jump >= -stampJitterSamples && jumpNs < LONGEST_LOSS_NS) {
                return Math.max(0, jump);
            }
        }
        if (!overflowed && !interrupted) {
            return 0;
        }
        estimated = true;
        double unread = hostSample - leastDelaySamples - nextSample;
        if (interrupted) {
            return Math.max(0, Math.round(unread - count));
        }
        // An overflow drops whole buffers, the oldest, and leaves the queue full.
        return mtuSamples * Math.max(1, (long) (unread / mtuSamples) - Math.max(1, queueBuffers));
    }
}
