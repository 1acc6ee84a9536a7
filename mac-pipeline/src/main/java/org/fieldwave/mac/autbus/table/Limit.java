package org.fieldwave.mac.autbus.table;

import org.fieldwave.mac.autbus.type.DataType;

/** The timeouts and retry counts of table 15, with our defaults. A time of 0 turns its check off. */
public enum Limit {
    /** How long to wait for an answer, beyond the least that the schedule takes. */
    T1_US(0x1100, 2, 8_000),

    /** How often the configuration and the time are broadcast; 0 for once a cycle. */
    T2_US(0x1101, 2, 16_000),

    /** How often the heartbeat is broadcast. */
    T3_US(0x1102, 2, 64_000),

    /** How long a silent node is queried before it counts as lost. */
    DISCOVERY_TIMEOUT_US(0x1103, 4, 1_000_000),

    /** After so many frames of silence, a terminal node gives up the bus, and the management node queries a node. */
    HEARTBEAT_TIMEOUT_FRAMES(0x1104, 1, 64),

    REQUEST_RETRIES(0x1105, 1, 15),
    RESPONSE_RETRIES(0x1106, 1, 3),
    DATA_RETRIES(0x1107, 1, 15),

    /** For these three, 0 means no limit. */
    ACCESS_REQUESTS(0x1108, 1, 0),

    ESTABLISH_REQUESTS(0x1109, 1, 8),
    UPDATE_REQUESTS(0x110A, 1, 8);

    private final int index;
    private final int octets;
    private final long standard;

    Limit(int index, int octets, long standard) {
        this.index = index;
        this.octets = octets;
        this.standard = standard;
    }

    public long max() {
        return (1L << (Byte.SIZE * octets)) - 1;
    }

    int index() {
        return index;
    }

    DataType<Long> type() {
        return DataType.unsigned(octets);
    }

    long standard() {
        return standard;
    }
}
