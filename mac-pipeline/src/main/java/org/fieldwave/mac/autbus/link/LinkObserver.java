package org.fieldwave.mac.autbus.link;

/** Hears what becomes of a node. */
public interface LinkObserver {
    /** The node has an id, a channel and the time, and its services are open. */
    default void onJoined() {}

    default void onLeft() {}

    /** Comes before each frame while the node is joined: the moment to offer data for that frame. */
    default void onFrame() {}

    /** An entry of the error history (8.3.4.3.1), for people. */
    default void onLog(String line) {}

    /** The node has given a whole DLPDU to its modem, which begins in this frame. The octets must not be changed. */
    default void onSent(byte[] dlpdu, long frame) {}
}
