package org.fieldwave.upper.wirelesshart.service;

import java.util.Set;

/** What a device can report in the standard status octets of command 48. */
public enum Condition {
    SIMULATION_ACTIVE(0, 0x01),
    EVENT_OVERFLOW(1, 0x04),
    SUB_DEVICE_LIST_CHANGED(2, 0x01),
    DUPLICATE_MASTER(2, 0x02),
    CAPACITY_DENIED(3, 0x01),
    BANDWIDTH_PENDING(3, 0x04),
    BLOCK_TRANSFER_PENDING(3, 0x08);

    private final int octet;
    private final int bit;

    Condition(int octet, int bit) {
        this.octet = octet;
        this.bit = bit;
    }

    public int bit() {
        return bit;
    }

    static int octet(int number, Set<Condition> raised) {
        return raised.stream()
                .filter(condition -> condition.octet == number)
                .mapToInt(condition -> condition.bit)
                .sum();
    }
}
