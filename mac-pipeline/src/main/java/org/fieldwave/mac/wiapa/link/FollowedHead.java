package org.fieldwave.mac.wiapa.link;

import org.fieldwave.mac.ieee802154.Beacon;
import org.jspecify.annotations.Nullable;

/** Another device's active period, as far as its beacons tell, and the search for it when they stop. */
final class FollowedHead {
    /** So many beacons may be missed before another channel is tried. */
    private static final int PATIENCE = 3;

    private final LinkProfile profile;
    private final int beaconSlot;
    private long lastAsn;
    private int channel;
    private int nextChannel;
    private @Nullable Sighting last;

    /** Starts by guessing the channel. */
    FollowedHead(LinkProfile profile, int beaconSlot, int channel, long nowAsn) {
        this.profile = profile;
        this.beaconSlot = beaconSlot;
        this.channel = channel;
        nextChannel = channel;
        lastAsn = cycleStart(nowAsn);
    }

    int beaconSlot() {
        return beaconSlot;
    }

    /** Null until a beacon is heard. */
    @Nullable
    Sighting last() {
        return last;
    }

    void onBeacon(Sighting sighting) {
        last = sighting;
        lastAsn = sighting.payload().asn();
        channel = sighting.channel();
        nextChannel = sighting.payload().nextChannel();
    }

    /** A device may send in an active period only if it heard its beacon. */
    boolean wasHeardFor(long asn) {
        return last != null && cycleStart(asn) == lastAsn;
    }

    int contentionSlots() {
        return last == null ? 0 : last.beacon().finalCapSlot();
    }

    /** The device's guaranteed slot, or 0. */
    int guaranteedSlot(int address) {
        return last == null
                ? 0
                : last.beacon().guaranteedSlots().stream()
                        .filter(slots -> slots.address() == address && !slots.deviceReceives())
                        .mapToInt(Beacon.GuaranteedSlots::firstSlot)
                        .findFirst()
                        .orElse(0);
    }

    /**
     * A jammer also hides the beacon that announces the move. So the search takes turns: the channel that a head would
     * move to, the old one, and each of the rest.
     */
    int channel(long asn) {
        long missed = (cycleStart(asn) - lastAsn) / profile.slots() - 1;
        if (missed < PATIENCE) {
            return missed < 0 ? channel : nextChannel;
        }
        long step = missed - PATIENCE;
        return profile.beaconChannelAfter(nextChannel, step % 3 == 0 ? 1 : step % 3 == 1 ? 0 : 2 + step / 3);
    }

    private long cycleStart(long asn) {
        return asn - Math.floorMod(asn - beaconSlot, profile.slots());
    }
}
