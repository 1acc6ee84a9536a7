package org.fieldwave.mac.wiapa.link;

import java.util.List;
import java.util.Optional;
import org.fieldwave.mac.ieee802154.MacCommand;
import org.fieldwave.mac.ieee802154.MacHeader;
import org.fieldwave.mac.node.Counts;
import org.fieldwave.mac.node.Host;
import org.fieldwave.mac.node.Transceiver;
import org.fieldwave.mac.security.Ccm;
import org.fieldwave.mac.security.Key;
import org.fieldwave.mac.slot.SlotEngine;
import org.fieldwave.mac.slot.SlotGrid;
import org.fieldwave.mac.wiapa.frame.Address;
import org.fieldwave.mac.wiapa.frame.AssociationRequest;
import org.fieldwave.mac.wiapa.frame.AssociationResponse;
import org.fieldwave.mac.wiapa.frame.BeaconPayload;
import org.fieldwave.mac.wiapa.frame.FrameWriter;
import org.fieldwave.mac.wiapa.frame.LinkCommand;
import org.fieldwave.mac.wiapa.frame.LinkEntry;
import org.fieldwave.mac.wiapa.frame.NetworkCipher;
import org.fieldwave.mac.wiapa.frame.Priority;
import org.fieldwave.mac.wiapa.frame.Security;
import org.jspecify.annotations.Nullable;

/** One device's link layer, as the layers above use it. */
public final class DataLink {
    /** A follower that was heard within so many superframes can be expected to answer. */
    private static final int PRESENT_SUPERFRAMES = 4;

    /** A shared link is one of a group of four, and a longer back-off would leave whole superframes unused. */
    private static final int MAX_BACKOFF_EXPONENT = 1;

    final LinkProfile profile;
    final long eui64;
    final Counts<LinkEvent> counters;
    final SlotEngine engine;
    final Coordinator coordinator;
    final Timetable timetable;
    final FrameWriter writer;
    final Outbox outbox;
    final Neighbors neighbors = new Neighbors();

    LinkUser user = new LinkUser() {};
    LinkUser.@Nullable Data network;

    @Nullable
    NetworkCipher cipher;

    int address = Address.NONE;
    long channelMap;
    long correctedAsn;

    private final Host host;

    public DataLink(Host host, Transceiver transceiver, LinkProfile profile, long eui64, Counts<LinkEvent> counters) {
        this.host = host;
        this.profile = profile;
        this.eui64 = eui64;
        this.counters = counters;
        writer = new FrameWriter(profile.panId(), eui64, profile.security());
        coordinator = new Coordinator(profile, counters);
        engine = new SlotEngine(
                host, transceiver, SlotGrid.uniform(profile.slotNs()), Outbox.BUFFERS, new MediumAccess(this));
        engine.backoff().setMaxExponent(MAX_BACKOFF_EXPONENT);
        outbox = new Outbox(engine, profile.slots(), host.random().nextInt(256));
        timetable = new Timetable(profile, engine, coordinator);
        host.every(profile.superframeNs(), this::probeChannel);
    }

    public void setUser(LinkUser user) {
        this.user = user;
    }

    public void setNetwork(LinkUser.Data network) {
        this.network = network;
    }

    public LinkProfile profile() {
        return profile;
    }

    public LinkTables tables() {
        return timetable.tables();
    }

    public Neighbors neighbors() {
        return neighbors;
    }

    public int address() {
        return address;
    }

    public long asn() {
        return engine.asn();
    }

    /** The slot that it was so many superframes ago. */
    public long superframesAgo(long count) {
        return asn() - count * profile.slots();
    }

    public long networkNs() {
        return engine.networkNs();
    }

    /** When a neighbour last set this device's clock. */
    public long correctedAsn() {
        return correctedAsn;
    }

    public int hopChannels() {
        return timetable.hopChannels();
    }

    /** Starts a network: this device is its gateway and its clock. */
    public void found(Key networkKey, List<Integer> hopChannels) {
        channelMap = BeaconPayload.mapOf(hopChannels);
        timetable.reset(new BeaconPayload(0, 0, 0, 0, channelMap).hopSequence());
        engine.clock().set(host.nowNs(), 0);
        joinAs(Address.GATEWAY, networkKey);
        engine.start();
    }

    /** Forgets the network, and falls silent. */
    public void leave() {
        engine.reset();
        address = Address.NONE;
        cipher = null;
        neighbors.clear();
        timetable.reset(new int[0]);
    }

    /** Reports the beacons on a channel to the user, until told otherwise (8.6.2). */
    public void scan(int channel) {
        engine.scan(new int[] {channel}, profile.superframeNs());
    }

    /** Takes the time from a beacon, and asks its sender to be let in. */
    public void associate(Sighting head, AssociationRequest request) {
        channelMap = head.payload().channelMap();
        correctedAsn = head.payload().asn();
        engine.clock().set(head.startNs(), correctedAsn * profile.slotNs() + LinkProfile.GUARD_NS);
        timetable.reset(head.payload().hopSequence());
        timetable.follow(head);
        writer.setTimeSource(head.head());
        engine.start();
        outbox.association(Queued.ASSOCIATION_REQUEST, head.head(), MacCommand.ASSOCIATION_REQUEST, request);
    }

    public void answerAssociation(long device, AssociationResponse response) {
        outbox.association(Queued.ASSOCIATION_RESPONSE, device, MacCommand.ASSOCIATION_RESPONSE, response);
    }

    public void joinAs(int shortAddress, Key networkKey) {
        address = shortAddress;
        cipher = profile.security() == Security.NONE ? null : new NetworkCipher(new Ccm(networkKey));
        coordinator.begin(
                address == Address.GATEWAY ? profile.beaconChannels().getFirst() : timetable.commonChannel(asn()),
                host.random().nextInt());
        writer.joinAs(address, cipher);
        timetable.setAddress(address);
        engine.queue().abandon(_ -> true);
    }

    /** A redundant head takes the place of the one that it followed: its address, its channel and the next term. */
    public void takeOver() {
        Sighting last = lastBeaconOf(timeSource()).orElseThrow();
        address = last.head();
        coordinator.begin(last.payload().nextChannel(), last.payload().term() + 1);
        writer.joinAs(address, cipher);
        engine.queue().abandon(_ -> true);
        tables().clear();
        correctedAsn = asn();
        setTimeSource(Address.NONE);
        timetable.setAddress(address);
    }

    public int timeSource() {
        return timetable.timeSource();
    }

    public void setTimeSource(int head) {
        writer.setTimeSource(head);
        timetable.setTimeSource(head);
    }

    /** Whether the device has been given its own active period. */
    public boolean beacons() {
        return timetable.beacons();
    }

    public int beaconChannel() {
        return coordinator.channel(false);
    }

    public void permitJoining(boolean permit) {
        coordinator.permitJoining(permit);
    }

    /** Asks the head for a guaranteed slot, unless its beacon shows one or has none left. */
    public void wantGuaranteedSlot() {
        FollowedHead head = timetable.followed(timeSource());
        boolean permitted = lastBeaconOf(timeSource())
                .filter(last -> last.beacon().gtsPermit())
                .isPresent();
        if (head != null && permitted && head.guaranteedSlot(address) == 0 && !outbox.holds(Queued.GTS_REQUEST)) {
            outbox.guaranteedSlotRequest(timeSource());
        }
    }

    /** Frees what a member that has left held here. */
    public void forget(int member) {
        neighbors.remove(member);
        coordinator.withdraw(member);
        timetable.rebuild();
    }

    /**
     * Queues a network packet. Returns false if there is no room.
     *
     * @param spareHop the redundant path, or {@link Address#NONE}
     */
    public boolean send(Priority priority, int nextHop, int spareHop, byte[] payload, long expiryAsn) {
        return outbox.data(priority, nextHop, spareHop, payload, expiryAsn);
    }

    /** Sends a command to a neighbour, trying in each contention period until it is acknowledged. */
    public void send(int neighbor, LinkCommand command) {
        outbox.linkCommand(neighbor, command);
    }

    private Optional<Sighting> lastBeaconOf(int head) {
        return Optional.ofNullable(timetable.followed(head)).map(FollowedHead::last);
    }

    /** A quiet contention period says nothing of its channel, so a head calls one of those who follow it. */
    private void probeChannel() {
        if (!beacons() || profile.beaconChannels().size() == 1 || outbox.holds(Queued.PROBE)) {
            return;
        }
        List<Integer> followers = tables().links().stream()
                .filter(link -> link.option() == LinkEntry.Option.RECEIVE)
                .map(LinkEntry::neighbor)
                .filter(each -> timetable.followed(each) == null
                        && neighbors.heardSince(each, superframesAgo(PRESENT_SUPERFRAMES)))
                .toList();
        int whom = followers.isEmpty()
                ? MacHeader.BROADCAST
                : followers.get(host.random().nextInt(followers.size()));
        outbox.probe(whom);
    }
}
