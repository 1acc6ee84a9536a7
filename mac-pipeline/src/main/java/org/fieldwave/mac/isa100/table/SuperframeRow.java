package org.fieldwave.mac.isa100.table;

import org.fieldwave.mac.slot.Hopping;
import org.fieldwave.mac.slot.Superframe;
import org.fieldwave.mac.wire.layout.Wire;

/**
 * A cycle of slots, and how it hops.
 *
 * @param birth a slot number at which a cycle starts
 * @param channelBirth a slot number at which the pattern starts
 * @param slotsPerHop 1 for slotted hopping, more for slow hopping
 */
public record SuperframeRow(
        int id,
        Timeslot timeslot,
        @Wire(2) int slots,
        @Wire(2) int birth,
        int pattern,
        @Wire(value = 2, hex = true) int channelMap,
        int channelBirth,
        @Wire(2) int slotsPerHop)
        implements Row {

    /** The superframe that routers advertise. */
    public static final int COMMON = 0;

    /** The superframe of links that belong to one pair of nodes. */
    public static final int DEDICATED = 1;

    /** A joining device's copy of what was advertised. The manager deletes it when it has done its work. */
    public static final int JOIN = 2;

    @Override
    public int index() {
        return id;
    }

    public boolean isValid() {
        return timeslot.isValid() && slots > 0 && slotsPerHop > 0 && channels().length > 0;
    }

    public int[] channels() {
        return HopPattern.channels(pattern, channelMap);
    }

    public boolean hopsSlowly() {
        return slotsPerHop > 1;
    }

    /** Which slot of its hop this is. */
    public int slowHopOffset(long asn) {
        return Math.floorMod(asn - channelBirth, slotsPerHop);
    }

    public long cycleNs() {
        return timeslot.spanNs(slots);
    }

    public Superframe toSuperframe() {
        return new Superframe(id, slots, birth, true, Hopping.pattern(channels(), channelBirth, slotsPerHop));
    }
}
