package org.fieldwave.mac.wiapa.link;

import java.util.List;
import org.fieldwave.mac.node.Transceiver;
import org.fieldwave.mac.slot.SlotTiming;
import org.fieldwave.mac.wiapa.frame.BeaconPayload;
import org.fieldwave.mac.wiapa.frame.Dlpdu;
import org.fieldwave.mac.wiapa.frame.Security;

/**
 * What all devices of a network are told before they join.
 *
 * @param superframeOrder of the MAC; a slot lasts 0.96 ms times 2 to this power
 * @param slots in the superframe: 32 times a power of two (8.3.5)
 * @param beaconChannels those that an active period may move among, in order of preference
 * @param turnaroundNs from the end of a frame to its acknowledgement
 */
public record LinkProfile(
        int panId, int superframeOrder, int slots, List<Integer> beaconChannels, long turnaroundNs, Security security) {
    /** Beacon, contention period and guaranteed slots. */
    public static final int ACTIVE_SLOTS = 16;
    /** The engine's slots start this long before the MAC's, so that a receiver can open early. */
    public static final long GUARD_NS = 1_000_000;

    private static final long ACK_SLACK_NS = 150_000;
    private static final int ACK_OCTETS = 5;

    public long slotNs() {
        return BeaconPayload.slotNs(superframeOrder);
    }

    public long superframeNs() {
        return slots * slotNs();
    }

    public int beaconOrder() {
        return superframeOrder + Integer.numberOfTrailingZeros(slots / ACTIVE_SLOTS);
    }

    public int maxPayloadOctets() {
        return Dlpdu.ROOM_OCTETS - security.micOctets();
    }

    /** The longest turnaround with which the longest frame and its acknowledgement fit a slot. */
    public long maxTurnaroundNs() {
        long framesNs = Transceiver.durationNs(Transceiver.MAX_PSDU_OCTETS) + Transceiver.durationNs(ACK_OCTETS);
        return slotNs() - GUARD_NS - framesNs - ACK_SLACK_NS;
    }

    SlotTiming timing() {
        return new SlotTiming(
                GUARD_NS, 0, 2 * GUARD_NS, turnaroundNs, turnaroundNs - ACK_SLACK_NS, 2 * ACK_SLACK_NS, 0);
    }

    /** The beacon channel so many places after this one. */
    int beaconChannelAfter(int channel, long places) {
        return beaconChannels.get(Math.floorMod(beaconChannels.indexOf(channel) + places, beaconChannels.size()));
    }
}
