package org.fieldwave.mac.slot;

/** How one try at sending a frame ended. */
public enum Attempt {
    ACKNOWLEDGED,
    /** The frame went out, and wanted no answer. */
    SENT,
    /** The neighbour answered that it cannot take the packet now. */
    REFUSED,
    UNANSWERED,
    CHANNEL_BUSY,
    /** The radio could not keep the deadline. */
    LATE;

    public boolean succeeded() {
        return this == ACKNOWLEDGED || this == SENT;
    }
}
