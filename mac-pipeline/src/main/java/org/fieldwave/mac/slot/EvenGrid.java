package org.fieldwave.mac.slot;

/** As many slots of one length as fit a cycle. */
record EvenGrid(long slotNs, long cycleNs) implements SlotGrid {
    EvenGrid {
        if (slotNs <= 0 || cycleNs < slotNs) {
            throw new IllegalArgumentException("no slot of " + slotNs + " ns fits a cycle of " + cycleNs + " ns");
        }
    }

    @Override
    public long startNs(long asn) {
        long perCycle = cycleNs / slotNs;
        return Math.floorDiv(asn, perCycle) * cycleNs + Math.floorMod(asn, perCycle) * slotNs;
    }

    @Override
    public long slotAt(long networkNs) {
        long perCycle = cycleNs / slotNs;
        long inCycle = Math.min(Math.floorMod(networkNs, cycleNs) / slotNs, perCycle - 1);
        return Math.floorDiv(networkNs, cycleNs) * perCycle + inCycle;
    }
}
