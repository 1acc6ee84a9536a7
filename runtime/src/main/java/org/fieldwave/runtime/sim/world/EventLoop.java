package org.fieldwave.runtime.sim.world;

import java.util.Arrays;
import java.util.concurrent.Executor;
import org.agrona.concurrent.ManyToOneConcurrentLinkedQueue;

/**
 * True time, which jumps from one event to the next. Events due at the same time run in the order in which they were
 * set, so a run is repeatable. As an {@link Executor}, it takes work from other threads.
 */
public final class EventLoop implements Executor {
    private static final int IDLE = -1;

    private final ManyToOneConcurrentLinkedQueue<Runnable> fromOutside = new ManyToOneConcurrentLinkedQueue<>();
    private Event[] heap = new Event[64];
    private int size;
    private long nowNs;
    private long settings;

    /** An action that can be set, moved and cancelled without allocation. */
    public final class Event {
        private final Runnable action;
        private long dueNs;
        private long order;
        private int place = IDLE;

        private Event(Runnable action) {
            this.action = action;
        }

        /** Runs the action at this true time, or next if that is past. Replaces any earlier setting. */
        public void setAt(long trueNs) {
            dueNs = Math.max(trueNs, nowNs);
            order = settings++;
            if (place == IDLE) {
                heap = size < heap.length ? heap : Arrays.copyOf(heap, 2 * size);
                place = size++;
            }
            settle(this, place);
        }

        public void cancel() {
            if (place != IDLE) {
                Event last = heap[--size];
                if (last != this) {
                    settle(last, place);
                }
                place = IDLE;
            }
        }

        private boolean precedes(Event other) {
            return dueNs < other.dueNs || (dueNs == other.dueNs && order < other.order);
        }
    }

    public long nowNs() {
        return nowNs;
    }

    public Event newEvent(Runnable action) {
        return new Event(action);
    }

    /** Runs an action once. */
    public void at(long trueNs, Runnable action) {
        new Event(action).setAt(trueNs);
    }

    /** Runs the work between two events, soon. Any thread may call this. */
    @Override
    public void execute(Runnable work) {
        fromOutside.offer(work);
    }

    /** Runs every event that is due up to this time, and moves the time there. */
    public void runUntil(long trueNs) {
        for (Runnable work = fromOutside.poll(); work != null; work = fromOutside.poll()) {
            work.run();
        }
        while (size > 0 && heap[0].dueNs <= trueNs) {
            Event event = heap[0];
            event.cancel();
            nowNs = event.dueNs;
            event.action.run();
        }
        nowNs = Math.max(nowNs, trueNs);
    }

    /** Puts an event in the binary heap's hole at {@code place}, and moves it up or down to where it belongs. */
    private void settle(Event event, int place) {
        int hole = place;
        while (hole > 0 && event.precedes(heap[(hole - 1) / 2])) {
            hole = move((hole - 1) / 2, hole);
        }
        for (int child = 2 * hole + 1; child < size; child = 2 * hole + 1) {
            int first = child + 1 < size && heap[child + 1].precedes(heap[child]) ? child + 1 : child;
            if (!heap[first].precedes(event)) {
                break;
            }
            hole = move(first, hole);
        }
        heap[hole] = event;
        event.place = hole;
    }

    private int move(int from, int to) {
        heap[to] = heap[from];
        heap[to].place = to;
        return from;
    }
}
