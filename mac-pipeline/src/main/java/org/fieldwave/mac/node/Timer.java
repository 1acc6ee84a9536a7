package org.fieldwave.mac.node;

/** How a node says when it next needs to run. */
public interface Timer {
    /** Runs the timer's action once, at this time on the node's clock or at once if it is past. Replaces any earlier setting. */
    void wakeAt(long localNs);

    void cancel();
}
