package org.fieldwave.mac.isa100.table;

import org.fieldwave.mac.wire.layout.Wire;

/** Every {@code step}th slot of a superframe, from the first to the last. */
public record SlotRange(
        @Wire(2) int first, @Wire(2) int last, @Wire(2) int step) {
    public static SlotRange of(int slot) {
        return new SlotRange(slot, slot, 1);
    }

    public boolean fits(SuperframeRow superframe) {
        return step > 0 && first <= last && last < superframe.slots();
    }

    public int count() {
        return (last - first) / step + 1;
    }
}
