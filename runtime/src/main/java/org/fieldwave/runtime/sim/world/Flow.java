package org.fieldwave.runtime.sim.world;

import java.util.Arrays;

/**
 * The process values of one source, end to end. Each value is its own serial number, a ramp of 16 bits, so the far end
 * can tell a loss from a duplicate by what really arrived.
 */
public final class Flow {
    /** Values run from 0 to one less than this, then start again. */
    public static final int RAMP = 1 << 16;

    private static final long ARRIVED = -1;
    /** Added to a simulated controller's ramp, to tell it from the setpoints that a user sends. */
    private static final double CONTROLLER_MARK = 1.0 / 128;

    private final Ledger ledger;
    private long[] sentAtNs = new long[16];
    private long issued;
    private long firstUncounted;
    private long offered;
    private long delivered;
    private long onTheirWay;
    private boolean sendsHere;

    Flow(Ledger ledger) {
        this.ledger = ledger;
    }

    /** The value that {@link #send} will return next. */
    public int next() {
        return (int) (issued % RAMP);
    }

    /** Counts a value as sent now, and returns it. */
    public int send() {
        sendsHere = true;
        return issue();
    }

    /** As {@link #send}, for a simulated controller's setpoint. */
    public double sendSetpoint() {
        return send() + CONTROLLER_MARK;
    }

    /** As {@link #deliver}, for any setpoint that a device takes. One that a user sent is not counted. */
    public void deliverSetpoint(double value) {
        if (value - Math.floor(value) == CONTROLLER_MARK) {
            deliver((int) value);
        }
    }

    private int issue() {
        int value = (int) (issued++ % RAMP);
        if (value == sentAtNs.length) {
            sentAtNs = Arrays.copyOf(sentAtNs, 2 * value);
        }
        sentAtNs[value] = ledger.isOpen() ? ledger.nowNs() : ARRIVED;
        offered += ledger.isOpen() ? 1 : 0;
        firstUncounted = ledger.isOpen() ? issued : firstUncounted;
        return value;
    }

    /** Counts a value as having reached its destination now. */
    public void deliver(int value) {
        if (ledger.isLive() && !sendsHere && value >= 0 && value < RAMP) {
            inferSendsUpTo(value);
        }
        if (value < 0 || value >= Math.min(issued, RAMP)) {
            ledger.countCorrupt();
        } else if (sentAtNs[value] == ARRIVED) {
            ledger.countDuplicate();
        } else {
            if (ledger.isOpen()) {
                delivered++;
                if (sendsHere) {
                    ledger.countLatency(ledger.nowNs() - sentAtNs[value]);
                }
            } else {
                onTheirWay++;
            }
            sentAtNs[value] = ARRIVED;
        }
    }

    /** Leaves out those that were on their way at the end. */
    public long sent() {
        return offered - onTheirWay;
    }

    public long delivered() {
        return delivered;
    }

    long onTheirWay() {
        return onTheirWay;
    }

    /** How many values that were sent at or after this time have not arrived. */
    int missingSince(long trueNs) {
        int missing = 0;
        for (long serial = firstUncounted - 1; serial >= Math.max(0, issued - RAMP); serial--) {
            long atNs = sentAtNs[(int) (serial % RAMP)];
            if (atNs != ARRIVED && atNs < trueNs) {
                break;
            }
            missing += atNs == ARRIVED ? 0 : 1;
        }
        return missing;
    }

    void presumeOnTheirWaySince(long trueNs) {
        if (sendsHere) {
            // If none has arrived here, their far end is in another run, which does the counting.
            onTheirWay = delivered == 0 ? offered : missingSince(trueNs);
        }
    }

    /** A sender in another process is known only by its ramp: it has sent every value up to the highest that came. */
    private void inferSendsUpTo(int value) {
        if (issued == 0) {
            sentAtNs = new long[RAMP];
            Arrays.fill(sentAtNs, ARRIVED);
            issued = value;
        }
        for (int ahead = Math.floorMod(value - issued, RAMP); ahead >= 0 && ahead < RAMP / 2; ahead--) {
            issue();
        }
    }
}
