package org.fieldwave.mac.wiapa.frame;

import org.fieldwave.mac.wire.layout.Wire;

/**
 * An item of the link table (table 52). The table has no channel, so the low four bits of the id are the link's offset
 * in the hopping sequence. A broadcast link stands for the beacon, and with it the active period, of {@code neighbor}.
 *
 * @param neighbor a short address
 * @param superframeNumber in which of its superframe's multiple of cycles it is used
 */
public record LinkEntry(
        @Wire(2) int id,
        @Wire(value = 2, hex = true) int neighbor,
        Cast type,
        Option option,
        SlotType slotType,
        @Wire(2) int slot,
        int superframeNumber,
        @Wire(2) int superframeId) {

    /** Whom a link serves. */
    public enum Cast {
        UNICAST,
        BROADCAST,
        MULTICAST
    }

    /** What the device does on it. */
    public enum Option {
        TRANSMIT,
        TRANSMIT_SHARED,
        RECEIVE
    }

    /** What the slot is meant for. */
    public enum SlotType {
        DATA,
        MANAGEMENT
    }

    public static int idOf(int number, int channelOffset) {
        return number << 4 | channelOffset;
    }

    /** What tells it from the device's other links. */
    public int number() {
        return id >> 4;
    }

    public int channelOffset() {
        return id & 0xF;
    }
}
