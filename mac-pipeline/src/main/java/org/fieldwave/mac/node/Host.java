package org.fieldwave.mac.node;

import java.util.random.RandomGenerator;

/**
 * What a node runs on: a simulated station or a live radio. Every call to a node comes on one thread, and never from
 * inside a call that the node made. When power is lost the node is thrown away with its timers.
 */
public interface Host {
    /** The node's own clock, which starts anywhere and drifts. */
    long nowNs();

    Timer newTimer(Runnable action);

    /** Seeded in a simulation; fit for keys on a real radio. */
    RandomGenerator random();

    /** Runs the action once a period, for as long as the node has power. */
    default void every(long periodNs, Runnable action) {
        new Repeater(this, periodNs, action).start();
    }
}
