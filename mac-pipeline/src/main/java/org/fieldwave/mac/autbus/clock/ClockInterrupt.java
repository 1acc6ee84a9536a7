package org.fieldwave.mac.autbus.clock;

import java.util.concurrent.TimeUnit;
import java.util.function.LongConsumer;
import org.fieldwave.dsp.autbus.TransmitMode;
import org.fieldwave.mac.node.Host;
import org.fieldwave.mac.node.Timer;

/** Calls a user at whole units of bus time or of the frame structure (8.2.5.4), at one instant on every node. */
public final class ClockInterrupt {
    /** A count for an interrupt that goes on until it is cancelled, which is ours. */
    public static final int ENDLESS = Integer.MAX_VALUE;

    /** The IntUnit of table 86. */
    public enum Unit {
        HOUR,
        MINUTE,
        SECOND,
        MILLISECOND,
        MICROSECOND,
        SYMBOL,
        FRAME,
        CYCLE
    }

    private final BusClock clock;
    private final Timer timer;
    private final LongConsumer action;

    /** Twice the period, since a symbol of transmit mode 3 lasts 7812.5 ns. */
    private final long twoPeriodsNs;

    private final long originNs;
    private long tick;
    private int left;

    /** Starts at the next whole unit. The action is given the bus time at which it was due. */
    public ClockInterrupt(Host host, BusClock clock, int cycleFrames, Unit unit, int count, LongConsumer action) {
        this.clock = clock;
        this.action = action;
        long frameNs = clock.mode().frameNs();
        twoPeriodsNs = switch (unit) {
            case HOUR -> TimeUnit.HOURS.toNanos(2);
            case MINUTE -> TimeUnit.MINUTES.toNanos(2);
            case SECOND -> TimeUnit.SECONDS.toNanos(2);
            case MILLISECOND -> TimeUnit.MILLISECONDS.toNanos(2);
            case MICROSECOND -> TimeUnit.MICROSECONDS.toNanos(2);
            case SYMBOL -> 2 * frameNs / TransmitMode.SYMBOLS_PER_FRAME;
            case FRAME -> 2 * frameNs;
            case CYCLE -> 2 * frameNs * cycleFrames;
        };
        originNs = unit.compareTo(Unit.SYMBOL) >= 0 ? clock.timeOfFrameNs(0) : 0;
        tick = Math.floorDiv(2 * (clock.timeNs(host.nowNs()) - originNs), twoPeriodsNs);
        left = count;
        timer = host.newTimer(this::onDue);
        arm();
    }

    public void cancel() {
        left = 0;
        timer.cancel();
    }

    public boolean isOver() {
        return left == 0;
    }

    private void onDue() {
        long dueNs = dueNs();
        left -= left == ENDLESS ? 0 : 1;
        arm();
        action.accept(dueNs);
    }

    private void arm() {
        if (left > 0) {
            tick++;
            timer.wakeAt(clock.localNs(dueNs()));
        }
    }

    private long dueNs() {
        return originNs + tick * twoPeriodsNs / 2;
    }
}
