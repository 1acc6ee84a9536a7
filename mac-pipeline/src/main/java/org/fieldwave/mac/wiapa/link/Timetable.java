package org.fieldwave.mac.wiapa.link;

import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.agrona.collections.Int2ObjectHashMap;
import org.fieldwave.mac.slot.Hopping;
import org.fieldwave.mac.slot.Link;
import org.fieldwave.mac.slot.SlotEngine;
import org.fieldwave.mac.slot.Superframe;
import org.fieldwave.mac.wiapa.frame.Address;
import org.fieldwave.mac.wiapa.frame.LinkEntry;
import org.fieldwave.mac.wiapa.frame.SuperframeEntry;
import org.jspecify.annotations.Nullable;

/** Turns a device's tables, and the active periods that it takes part in, into the engine's schedule. */
final class Timetable {
    /** The engine's ids for what has no entry in the superframe table. */
    private static final int FIRST_ACTIVE_PERIOD = 0x10000;

    private static final int DISCOVERY = 0x20000;

    private final LinkProfile profile;
    private final SlotEngine engine;
    private final Coordinator coordinator;
    private final LinkTables tables = new LinkTables(this::rebuild);
    private final Int2ObjectHashMap<FollowedHead> followed = new Int2ObjectHashMap<>();
    private final BitSet transmitsTo = new BitSet();

    private int address = Address.NONE;
    private int timeSource = Address.NONE;
    private int[] hopSequence = {};
    private boolean beacons;

    Timetable(LinkProfile profile, SlotEngine engine, Coordinator coordinator) {
        this.profile = profile;
        this.engine = engine;
        this.coordinator = coordinator;
    }

    LinkTables tables() {
        return tables;
    }

    /** Forgets everything, and takes these channels to hop through. */
    void reset(int[] hopSequence) {
        this.hopSequence = hopSequence.clone();
        address = Address.NONE;
        timeSource = Address.NONE;
        tables.clear();
        rebuild();
    }

    int hopChannels() {
        return hopSequence.length;
    }

    void setAddress(int address) {
        this.address = address;
        rebuild();
    }

    int timeSource() {
        return timeSource;
    }

    /** The time source is followed even without a link for it. */
    void setTimeSource(int head) {
        timeSource = head;
        rebuild();
    }

    void follow(Sighting first) {
        long asn = first.payload().asn();
        FollowedHead head = new FollowedHead(profile, (int) (asn % profile.slots()), first.channel(), asn);
        head.onBeacon(first);
        followed.put(first.head(), head);
        setTimeSource(first.head());
    }

    @Nullable
    FollowedHead followed(int head) {
        return followed.get(head);
    }

    boolean beacons() {
        return beacons;
    }

    /** Whether there is a slot of the device's own in which to send to this neighbour. */
    boolean hasLinkTo(int neighbor) {
        return transmitsTo.get(neighbor);
    }

    /** Where most of the network's active periods are likely to be. */
    int commonChannel(long asn) {
        FollowedHead source = followed.get(timeSource);
        return source == null ? coordinator.channel(false) : source.channel(asn);
    }

    void rebuild() {
        engine.schedule().clear();
        transmitsTo.clear();
        beacons = false;
        Set<Integer> heads = new HashSet<>(Set.of(timeSource));
        for (SuperframeEntry superframe : tables.superframes()) {
            if (superframe.active() && superframe.multiple() > 0 && superframe.slots() == profile.slots()) {
                int slots = superframe.slots() * superframe.multiple();
                engine.schedule().put(new Superframe(superframe.id(), slots, superframe.activeSlot(), true, this::hop));
                tables.links().stream()
                        .filter(link -> link.superframeId() == superframe.id() && link.slot() < superframe.slots())
                        .forEach(link -> add(superframe, link, heads));
            }
        }
        for (int head : List.copyOf(followed.keySet())) {
            if (heads.contains(head)) {
                addFollowedPeriod(head, followed.get(head));
            } else {
                followed.remove(head);
            }
        }
    }

    private void add(SuperframeEntry superframe, LinkEntry link, Set<Integer> heads) {
        boolean receives = link.option() == LinkEntry.Option.RECEIVE;
        if (link.type() == LinkEntry.Cast.UNICAST) {
            int shared = link.option() == LinkEntry.Option.TRANSMIT_SHARED ? Link.SHARED : 0;
            int options = receives ? Link.RECEIVE : Link.TRANSMIT | shared;
            addLink(
                    superframe.id(),
                    superframe.placeOf(link),
                    link.channelOffset(),
                    link.neighbor(),
                    options,
                    Period.HOPPING);
        } else if (link.type() == LinkEntry.Cast.BROADCAST && receives) {
            heads.add(link.neighbor());
            if (!followed.containsKey(link.neighbor())) {
                long asn = engine.asn();
                followed.put(link.neighbor(), new FollowedHead(profile, link.slot(), commonChannel(asn), asn));
            }
        } else if (link.type() == LinkEntry.Cast.BROADCAST && Address.isHead(address)) {
            addOwnPeriod(link.slot());
        }
    }

    private void addOwnPeriod(int beaconSlot) {
        beacons = true;
        int id = addActivePeriod(
                address,
                beaconSlot,
                Link.TRANSMIT,
                (asn, _) -> coordinator.channel(asn % profile.slots() == beaconSlot));
        coordinator
                .guaranteedSlots()
                .forEach(gts -> addLink(id, gts.firstSlot(), 0, gts.address(), Link.RECEIVE, Period.GUARANTEED));
        // Where another active period could start, an idle head listens, and so learns its neighbours.
        Hopping common = (asn, _) -> commonChannel(asn);
        engine.schedule().put(new Superframe(DISCOVERY, LinkProfile.ACTIVE_SLOTS, 0, true, common));
        addLink(DISCOVERY, 0, 0, Address.NONE, Link.RECEIVE, Period.BEACON);
    }

    private void addFollowedPeriod(int headAddress, FollowedHead head) {
        int id = addActivePeriod(headAddress, head.beaconSlot(), Link.RECEIVE, (asn, _) -> head.channel(asn));
        int guaranteed = head.guaranteedSlot(address);
        if (guaranteed > 0) {
            addLink(id, guaranteed, 0, headAddress, Link.TRANSMIT, Period.GUARANTEED);
        }
    }

    private int addActivePeriod(int head, int beaconSlot, int beaconOptions, Hopping channel) {
        int id = FIRST_ACTIVE_PERIOD + head;
        engine.schedule().put(new Superframe(id, profile.slots(), beaconSlot, true, channel));
        addLink(id, 0, 0, head, beaconOptions, Period.BEACON);
        addLink(id, 1, 0, head, Link.TRANSMIT | Link.RECEIVE, Period.CONTENTION);
        return id;
    }

    private void addLink(int superframeId, int slot, int channelOffset, int neighbor, int options, int period) {
        Link link = new Link(superframeId, slot, channelOffset, neighbor, options, period);
        engine.schedule().add(link);
        if (link.transmits() && period >= Period.GUARANTEED) {
            transmitsTo.set(neighbor);
        }
    }

    /** One step in each slot, and one in each cycle, so that no link stays on a channel whatever their number. */
    private int hop(long asn, int channelOffset) {
        long step = asn % profile.slots() + asn / profile.slots() + channelOffset;
        return hopSequence[Math.floorMod(step, hopSequence.length)];
    }
}
