package org.fieldwave.upper.isa100.node;

import java.util.ArrayDeque;
import java.util.Deque;
import org.fieldwave.mac.node.Host;
import org.fieldwave.mac.node.Timer;

/** Work that comes by wire. It is done in the node's own time, and never if the node has lost power. */
public final class Inbox {
    private static final int CAPACITY = 4096;

    private final Host host;
    private final Timer timer;
    private final Deque<Runnable> waiting = new ArrayDeque<>();

    public Inbox(Host host) {
        this.host = host;
        timer = host.newTimer(this::work);
    }

    public void post(Runnable work) {
        if (waiting.size() < CAPACITY) {
            waiting.add(work);
            timer.wakeAt(host.nowNs());
        }
    }

    private void work() {
        while (!waiting.isEmpty()) {
            waiting.remove().run();
        }
    }
}
