package org.fieldwave.mac.node;

/** A timer that sets itself again. */
final class Repeater {
    private final long periodNs;
    private final Runnable action;
    private final Timer timer;
    private long dueNs;

    Repeater(Host host, long periodNs, Runnable action) {
        this.periodNs = periodNs;
        this.action = action;
        timer = host.newTimer(this::onDue);
        dueNs = host.nowNs();
    }

    void start() {
        dueNs += periodNs;
        timer.wakeAt(dueNs);
    }

    private void onDue() {
        start();
        action.run();
    }
}
