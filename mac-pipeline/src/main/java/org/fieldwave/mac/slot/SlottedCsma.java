package org.fieldwave.mac.slot;

import static org.fieldwave.mac.node.Transceiver.BACKOFF_PERIOD_NS;

import java.util.random.RandomGenerator;
import org.fieldwave.mac.node.Transceiver;

/** When to send in a contention period, by slotted CSMA-CA (802.15.4-2006, 7.5.1.4) with the default attributes. */
final class SlottedCsma {
    static final long NEVER = Long.MAX_VALUE;
    /** The channel must be clear at the start of two periods in a row. */
    static final long ASSESSMENTS_NS = 2 * BACKOFF_PERIOD_NS;

    private static final int MIN_EXPONENT = 3;
    private static final int MAX_EXPONENT = 5;
    private static final int MAX_BACKOFFS = 4;
    private static final long UNPLANNED = Long.MIN_VALUE;

    private final RandomGenerator random;
    private boolean open;
    private long startNs;
    private long endNs;
    private long latestNs;
    private long plannedNs = UNPLANNED;
    private int backoffs;

    SlottedCsma(RandomGenerator random) {
        this.random = random;
    }

    /** Begins a period. Its back-off boundaries are counted from {@code startNs}. */
    void open(long startNs, long endNs, SlotTiming timing) {
        open = true;
        this.startNs = startNs;
        this.endNs = endNs;
        long ackNs = timing.rxAckDelayNs() + timing.ackWaitNs() + Transceiver.durationNs(5);
        latestNs = endNs - ackNs - Transceiver.durationNs(Transceiver.MAX_PSDU_OCTETS);
        startAfresh();
    }

    void close() {
        open = false;
    }

    boolean isOpen() {
        return open;
    }

    long endNs() {
        return endNs;
    }

    /** When the next frame is to begin, or {@link #NEVER} if it and its acknowledgement might outlast the period. */
    long sendingNs(long soonestNs, int failedAttempts) {
        if (plannedNs < soonestNs) {
            long boundary = Math.max(0, Math.ceilDiv(soonestNs - startNs, BACKOFF_PERIOD_NS));
            // The standard starts each retry from the least exponent, so senders hidden from each other meet again.
            int delay = random.nextInt(
                    1 << Math.min(MIN_EXPONENT + backoffs + Math.min(failedAttempts, MAX_EXPONENT), MAX_EXPONENT));
            plannedNs = startNs + (boundary + delay) * BACKOFF_PERIOD_NS + ASSESSMENTS_NS;
        }
        return plannedNs <= latestNs ? plannedNs : NEVER;
    }

    /** Takes note of a busy channel. False once that amounts to a failure of channel access. */
    boolean backsOffAgain() {
        plannedNs = UNPLANNED;
        return ++backoffs <= MAX_BACKOFFS;
    }

    void startAfresh() {
        plannedNs = UNPLANNED;
        backoffs = 0;
    }
}
