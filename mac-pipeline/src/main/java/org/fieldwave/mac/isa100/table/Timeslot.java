package org.fieldwave.mac.isa100.table;

import org.fieldwave.mac.slot.SlotGrid;
import org.fieldwave.mac.wire.layout.Wire;

/**
 * The length of a network's slots.
 *
 * @param ticks in 2^-20 s
 */
public record Timeslot(@Wire(2) int ticks) {
    /** A hair under 10 ms: one tick more, and only 24 would fit a quarter of a second. */
    public static final Timeslot TEN_MS = new Timeslot(10_485);

    public static final Timeslot TWELVE_MS = new Timeslot(12_583);

    private static final int QUARTER_TICKS = 1 << 18;

    /** The longest frame and its acknowledgement need 8.3 ms. */
    private static final int LEAST_TICKS = 8_704;

    public boolean isValid() {
        return ticks >= LEAST_TICKS;
    }

    public int perQuarter() {
        return QUARTER_TICKS / ticks;
    }

    public long lengthNs() {
        return Tai.toNs(ticks, Tai.FINE_BITS);
    }

    public SlotGrid grid() {
        return SlotGrid.realigned(lengthNs(), Tai.QUARTER_NS);
    }

    /** How long this many slots take on average, idle time included. */
    public long spanNs(int slots) {
        return slots * Tai.QUARTER_NS / perQuarter();
    }

    /** A slot's start as nonces hold it: the low 32 bits of TAI in 2^-10 s. */
    public int nonceTime(long asn) {
        return (int) ((asn / perQuarter() * QUARTER_TICKS + asn % perQuarter() * ticks) >> 10);
    }
}
