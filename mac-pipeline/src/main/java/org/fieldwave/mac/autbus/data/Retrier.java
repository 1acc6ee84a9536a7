package org.fieldwave.mac.autbus.data;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.LongSupplier;

/** Repeats requests that go unanswered. It counts time in frames. */
public final class Retrier {
    private final List<Attempts> open = new ArrayList<>();
    private final LongSupplier patienceFrames;
    private long frame;

    /** One request, from its first attempt until it is finished or given up. */
    public final class Attempts {
        private final Consumer<Attempts> send;
        private final Runnable giveUp;
        private final int allowed;
        private int made;
        private long dueFrame;
        private boolean finished;

        private Attempts(Consumer<Attempts> send, int allowed, Runnable giveUp) {
            this.send = send;
            this.allowed = allowed;
            this.giveUp = giveUp;
        }

        /** Returns false if it was finished or given up already. */
        public boolean finish() {
            boolean wasOpen = !finished;
            finished = true;
            return wasOpen;
        }

        /** Counts from 1. */
        int made() {
            return made;
        }

        boolean isFinished() {
            return finished;
        }

        /** Stops the clock while the request waits in a queue. */
        void suspend() {
            dueFrame = Long.MAX_VALUE;
        }

        /** Starts the wait for an answer afresh. */
        void await() {
            dueFrame = deadline();
        }

        private void attempt() {
            made++;
            await();
            send.accept(this);
        }
    }

    /** The supplier says how long to wait for an answer; 0 for ever. */
    public Retrier(LongSupplier patienceFrames) {
        this.patienceFrames = patienceFrames;
    }

    /** Makes the first of at most that many attempts. */
    public Attempts start(int attempts, Consumer<Attempts> send, Runnable giveUp) {
        Attempts started = new Attempts(send, attempts, giveUp);
        open.add(started);
        started.attempt();
        return started;
    }

    public void onFrame(long next) {
        frame = next;
        for (int n = 0; n < open.size(); n++) {
            Attempts each = open.get(n);
            if (!each.finished && frame >= each.dueFrame) {
                each.finished = each.made >= each.allowed;
                if (each.finished) {
                    each.giveUp.run();
                } else {
                    each.attempt();
                }
            }
        }
        if (!open.isEmpty()) {
            open.removeIf(Attempts::isFinished);
        }
    }

    /** Gives up everything at once. */
    public void giveUpAll() {
        for (Attempts each : List.copyOf(open)) {
            if (!each.finished) {
                each.finished = true;
                each.giveUp.run();
            }
        }
    }

    public long patienceFrames() {
        return patienceFrames.getAsLong();
    }

    long frame() {
        return frame;
    }

    /** The frame by which the answer to what is sent now should be back. */
    long deadline() {
        long patience = patienceFrames.getAsLong();
        return patience == 0 ? Long.MAX_VALUE : frame + patience;
    }
}
