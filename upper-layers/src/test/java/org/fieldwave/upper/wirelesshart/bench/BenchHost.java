package org.fieldwave.upper.wirelesshart.bench;

import java.time.Duration;
import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import org.fieldwave.mac.node.Host;
import org.fieldwave.mac.node.Timer;

/** A clock that tests move. */
public final class BenchHost implements Host {
    private record Due(long timeNs, long order, Runnable action) {}

    private final PriorityQueue<Due> queue =
            new PriorityQueue<>(Comparator.comparingLong(Due::timeNs).thenComparingLong(Due::order));
    private final RandomGenerator random = new SplittableRandom(1);
    private long nowNs;
    private long settings;

    public void run(Duration duration) {
        long end = nowNs + duration.toNanos();
        while (!queue.isEmpty() && queue.peek().timeNs <= end) {
            Due due = queue.remove();
            nowNs = due.timeNs;
            due.action.run();
        }
        nowNs = end;
    }

    public void after(Duration delay, Runnable action) {
        newTimer(action).wakeAt(nowNs + delay.toNanos());
    }

    @Override
    public long nowNs() {
        return nowNs;
    }

    @Override
    public RandomGenerator random() {
        return random;
    }

    @Override
    public Timer newTimer(Runnable action) {
        return new Timer() {
            private Due due;

            @Override
            public void wakeAt(long localNs) {
                cancel();
                due = new Due(Math.max(localNs, nowNs), settings++, action);
                queue.add(due);
            }

            @Override
            public void cancel() {
                queue.remove(due);
            }
        };
    }
}
