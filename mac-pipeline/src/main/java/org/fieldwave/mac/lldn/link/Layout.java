package org.fieldwave.mac.lldn.link;

import java.util.ArrayList;
import java.util.List;
import org.fieldwave.mac.lldn.frame.ManagementSlots;
import org.fieldwave.mac.lldn.frame.Superframe;
import org.fieldwave.mac.slot.SlotGrid;
import org.fieldwave.mac.slot.SlotTiming;

/**
 * A superframe as slots of the engine: the beacon's, the management slots if it has them, then the numbered ones. Each
 * starts half a turnaround before its frame, or sooner where a long guard lets the frame be earlier than that.
 */
final class Layout {
    static final int BEACON = 0;
    static final int DOWNLINK = 1;
    static final int UPLINK = 2;

    /** @param frameNs from the start of the beacon */
    private record Place(long frameNs, long earlyNs) {}

    private final List<Place> places = new ArrayList<>();
    private final long periodNs;
    private int firstNumbered;

    private Layout(long periodNs, long beaconEarlyNs) {
        this.periodNs = periodNs;
        places.add(new Place(0, beaconEarlyNs));
    }

    /** Of every mode but online. */
    static Layout setup(ManagementSlots management) {
        Layout layout = new Layout(management.setupSuperframeNs(), management.turnaroundNs() / 2);
        layout.addManagement(management, ManagementSlots.SETUP_BEACON_NS);
        return layout;
    }

    static Layout online(Superframe superframe) {
        long earlyNs = Math.max(superframe.toleranceNs(), superframe.turnaroundNs() / 2);
        Layout layout = new Layout(superframe.periodNs(), earlyNs);
        if (superframe.managementSlots()) {
            layout.addManagement(new ManagementSlots(superframe.turnaroundNs()), superframe.beaconNs());
        }
        layout.firstNumbered = layout.slots();
        for (int slot = 0; slot < superframe.slots(); slot++) {
            layout.places.add(new Place(superframe.startNs(slot), Math.min(earlyNs, superframe.turnaroundNs())));
        }
        return layout;
    }

    int slots() {
        return places.size();
    }

    /** The engine's slot for a sensor or actuator slot. */
    int slotOf(int numbered) {
        return firstNumbered + numbered;
    }

    /** The reverse of {@link #slotOf}; negative for the beacon and the management slots. */
    int numberOf(int slot) {
        return slot - firstNumbered;
    }

    /** From the start of the beacon. One past the last slot is the next beacon. */
    long frameNs(int slot) {
        return slot == slots() ? periodNs : places.get(slot).frameNs();
    }

    /** How long before its frame a slot starts. */
    long earlyNs(int slot) {
        return places.get(slot).earlyNs();
    }

    SlotGrid grid() {
        long firstNs = -earlyNs(BEACON);
        return SlotGrid.uneven(
                places.stream()
                        .mapToLong(place -> place.frameNs() - place.earlyNs() - firstNs)
                        .toArray(),
                periodNs);
    }

    /** With a window that is as long after the frame's time as before it. */
    SlotTiming timing(int slot) {
        return timing(slot, frameNs(slot) + earlyNs(slot));
    }

    /** With a window that closes so long after the start of the beacon. Nothing is acknowledged within a slot. */
    SlotTiming timing(int slot, long untilNs) {
        return new SlotTiming(earlyNs(slot), 0, earlyNs(slot) + untilNs - frameNs(slot), 0, 0, 0, 0);
    }

    private void addManagement(ManagementSlots management, long beaconNs) {
        places.add(new Place(beaconNs + management.downlinkNs(), management.turnaroundNs() / 2));
        places.add(new Place(beaconNs + management.uplinkNs(), management.turnaroundNs() / 2));
        firstNumbered = slots();
    }
}
