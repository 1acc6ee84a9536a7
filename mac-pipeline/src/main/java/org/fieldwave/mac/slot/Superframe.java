package org.fieldwave.mac.slot;

/**
 * A cycle of slots. Where links coincide, the superframe with the lowest id comes first.
 *
 * @param birth a slot in which a cycle starts
 */
public record Superframe(int id, int slots, long birth, boolean active, Hopping hopping) {
    public Superframe {
        if (slots < 1) {
            throw new IllegalArgumentException("superframe " + id + " has no slots");
        }
    }

    /** Which slot of the cycle this is. */
    public int slotOf(long asn) {
        return Math.floorMod(asn - birth, slots);
    }
}
