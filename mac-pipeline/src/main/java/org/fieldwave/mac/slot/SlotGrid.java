package org.fieldwave.mac.slot;

/**
 * Where slots lie in network time. Slots are numbered from time 0 by their absolute slot number (ASN).
 *
 * @param cycleNs slots start afresh at each multiple of this, and what does not hold a whole slot is idle
 */
public record SlotGrid(long slotNs, long cycleNs) {
    public SlotGrid {
        if (slotNs <= 0 || cycleNs < slotNs) {
            throw new IllegalArgumentException("no slot of " + slotNs + " ns fits a cycle of " + cycleNs + " ns");
        }
    }

    /** Slots that follow each other without a gap. */
    public static SlotGrid uniform(long slotNs) {
        return new SlotGrid(slotNs, slotNs);
    }

    public long startNs(long asn) {
        long perCycle = cycleNs / slotNs;
        return Math.floorDiv(asn, perCycle) * cycleNs + Math.floorMod(asn, perCycle) * slotNs;
    }

    /** The last slot that starts at or before this time. */
    public long slotAt(long networkNs) {
        long perCycle = cycleNs / slotNs;
        long inCycle = Math.min(Math.floorMod(networkNs, cycleNs) / slotNs, perCycle - 1);
        return Math.floorDiv(networkNs, cycleNs) * perCycle + inCycle;
    }
}
