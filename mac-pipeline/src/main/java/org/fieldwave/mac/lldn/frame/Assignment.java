package org.fieldwave.mac.lldn.frame;

import org.fieldwave.mac.wire.layout.Wire;

/**
 * A device's place in the network.
 *
 * @param firstSlot from 0, which is the first sensor slot
 * @param shared whether its slots are a shared group slot (5.4.2), which it contends for
 * @param addressed whether its data frames carry its short address (3.2); if not, the slot says whose they are
 */
public record Assignment(
        @Wire(value = 2, hex = true) int shortAddress,
        int channel,
        int firstSlot,
        int slots,
        boolean shared,
        boolean addressed) {
    /** Of a device that has not been configured. */
    public static final Assignment NONE = new Assignment(0xFFFF, 0, 0, 0, false, false);

    public int lastSlot() {
        return firstSlot + slots - 1;
    }

    public boolean holds(int slot) {
        return slot >= firstSlot && slot <= lastSlot();
    }
}
