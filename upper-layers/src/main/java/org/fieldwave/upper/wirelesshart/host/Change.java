package org.fieldwave.upper.wirelesshart.host;

import java.util.concurrent.TimeUnit;

/** What a client can be notified of, with its bit in command 837 and the shortest time between two notices (table 6). */
enum Change {
    BURST(0x01, 250),
    EVENT(0x02, 1000),
    DEVICE_STATUS(0x04, 5000),
    CONFIGURATION(0x08, 60_000),
    TOPOLOGY(0x10, 60_000),
    SCHEDULE(0x20, 60_000);

    static final int ALL_BITS = 0x3F;

    final int bit;
    final long spacingNs;

    Change(int bit, long spacingMs) {
        this.bit = bit;
        spacingNs = TimeUnit.MILLISECONDS.toNanos(spacingMs);
    }
}
