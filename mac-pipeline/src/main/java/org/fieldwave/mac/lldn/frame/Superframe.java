package org.fieldwave.mac.lldn.frame;

import org.fieldwave.mac.node.Transceiver;
import org.fieldwave.mac.wire.layout.Wire;

/**
 * One channel's superframe in online mode (5.1). Times count from the start of the beacon.
 *
 * <pre>beacon | T | [downlink | T | uplink | T] | sensor | sensor ... | T | actuator | T | actuator ... | T</pre>
 *
 * A turnaround (T) stands only where a radio may change direction. Sensors follow each other with just the guard,
 * which is part of the slot.
 */
public record Superframe(
        @Wire(3) int periodUs,
        @Wire(2) int slotUs,
        @Wire(2) int guardUs,
        @Wire(2) int turnaroundUs,
        boolean managementSlots,
        int sensorSlots,
        int actuatorSlots) {
    public static final int MAX_SLOTS = 255;
    public static final int MAX_PERIOD_US = 1_000_000;
    public static final int NO_SLOT = -1;

    /** Two clocks that are each 40 ppm off, which 802.15.4 allows. */
    private static final double MOST_DRIFT = 80e-6;

    public int slots() {
        return sensorSlots + actuatorSlots;
    }

    public long periodNs() {
        return periodUs * 1000L;
    }

    public long turnaroundNs() {
        return turnaroundUs * 1000L;
    }

    /** How far a frame may start from its time, either way, without touching its neighbours. */
    public long toleranceNs() {
        return guardUs * 500L;
    }

    /** For how many superframes after a beacon a device stays within the tolerance. */
    public long superframesInStep() {
        return (long) (toleranceNs() / (MOST_DRIFT * periodNs()));
    }

    public long beaconNs() {
        return Transceiver.durationNs(ShortFrame.onlineBeaconOctets(slots()));
    }

    public long startNs(int slot) {
        long managementNs = managementSlots ? new ManagementSlots(turnaroundNs()).endNs() : 0;
        int turnarounds = 1 + Math.max(0, slot + 1 - sensorSlots);
        return beaconNs() + managementNs + turnarounds * turnaroundNs() + slot * (slotUs * 1000L);
    }

    /** When a frame in this slot must have ended. */
    public long endNs(int slot) {
        return startNs(slot) + (slotUs - guardUs) * 1000L;
    }

    /** The shortest period that holds the slots. */
    public long neededNs() {
        return startNs(slots() - 1) + slotUs * 1000L + turnaroundNs();
    }

    /** The slot of a frame that starts at this time, or {@link #NO_SLOT}. */
    public int slotAt(long ns) {
        long lateNs = ns + toleranceNs();
        long sensorSlot = Math.floorDiv(lateNs - startNs(0), slotUs * 1000L);
        long slot = sensorSlot < sensorSlots
                ? sensorSlot
                : sensorSlots
                        + Math.max(-1, Math.floorDiv(lateNs - startNs(sensorSlots), slotUs * 1000L + turnaroundNs()));
        return slot >= 0 && slot < slots() ? (int) slot : NO_SLOT;
    }

    boolean isSound() {
        return slots() <= MAX_SLOTS && slotUs > guardUs && periodUs <= MAX_PERIOD_US && neededNs() <= periodNs();
    }
}
