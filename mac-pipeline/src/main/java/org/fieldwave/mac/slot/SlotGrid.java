package org.fieldwave.mac.slot;

/** Where slots lie in network time. Slots are numbered from time 0 by their absolute slot number (ASN). */
public sealed interface SlotGrid permits EvenGrid, UnevenGrid {
    /** Slots that follow each other without a gap. */
    static SlotGrid uniform(long slotNs) {
        return new EvenGrid(slotNs, slotNs);
    }

    /** Slots start afresh at each multiple of {@code cycleNs}, and what does not hold a whole slot is idle. */
    static SlotGrid realigned(long slotNs, long cycleNs) {
        return new EvenGrid(slotNs, cycleNs);
    }

    /** Slots of different lengths, which start at these times of each cycle. The first starts at 0. */
    static SlotGrid uneven(long[] startsNs, long cycleNs) {
        return new UnevenGrid(startsNs, cycleNs);
    }

    long startNs(long asn);

    /** The last slot that starts at or before this time. */
    long slotAt(long networkNs);
}
