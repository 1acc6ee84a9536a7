package org.fieldwave.mac.autbus.table;

import org.fieldwave.mac.autbus.type.Coded;

/** What a node counts (8.3.4). The last three are ours. */
public enum LinkError implements Coded {
    LOST_CONNECTION(1),

    /** A code block or a DLPDU failed its check. */
    CRC(2),

    BUFFER_OVERFLOW(3),

    /** Real-time data was still waiting when its channel's next period began. */
    SYMBOL_CONFLICT(4),

    /** An application for a channel was refused for lack of symbols. */
    NO_RESOURCE(5),

    /** A DLPDU passed its check but made no sense. */
    MALFORMED(6),

    SECOND_MANAGER(7),

    /** The modem was handed a resource block after its time. */
    LATE(8);

    private final int code;

    LinkError(int code) {
        this.code = code;
    }

    @Override
    public int code() {
        return code;
    }
}
