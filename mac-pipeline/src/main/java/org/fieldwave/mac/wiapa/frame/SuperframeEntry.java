package org.fieldwave.mac.wiapa.frame;

import org.fieldwave.mac.wire.layout.Wire;

/**
 * An item of the superframe table (table 51).
 *
 * @param multiple its links are used in one cycle of this many
 * @param activeSlot a slot in which the first of those cycles starts
 */
public record SuperframeEntry(
        @Wire(2) int id,
        int multiple,
        @Wire(2) int slots,
        boolean active,
        @Wire(6) long activeSlot) {

    /** Where a link lies among all the cycles: in that whose transmit flag (8.7.3.2) is the link's number. */
    public int placeOf(LinkEntry link) {
        return Math.floorMod(link.superframeNumber() - 1, multiple) * slots + link.slot();
    }
}
