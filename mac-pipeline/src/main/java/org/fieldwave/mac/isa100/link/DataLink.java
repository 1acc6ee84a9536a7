package org.fieldwave.mac.isa100.link;

import java.util.function.IntPredicate;
import org.agrona.concurrent.UnsafeBuffer;
import org.fieldwave.mac.isa100.frame.Address;
import org.fieldwave.mac.isa100.frame.Dpdu;
import org.fieldwave.mac.isa100.frame.RouteHeader;
import org.fieldwave.mac.isa100.table.LinkKind;
import org.fieldwave.mac.isa100.table.Timeslot;
import org.fieldwave.mac.node.Counts;
import org.fieldwave.mac.node.Host;
import org.fieldwave.mac.node.Transceiver;
import org.fieldwave.mac.security.Key;
import org.fieldwave.mac.slot.NetworkClock;
import org.fieldwave.mac.slot.SlotEngine;
import org.fieldwave.mac.slot.SlotTiming;

/**
 * One node's data link layer. A field device {@link #scan scans}, joins through the router that it finds, and is then
 * {@link #admit admitted}; a backbone router {@link #lead leads}. Its parts reach each other through this object.
 */
public final class DataLink {
    private static final int PACKET_BUFFERS = 96;

    private static final int JOIN_PRIORITY = 8;

    final Host host;
    final LinkSettings settings;
    final Counts<Event> counters;
    final LinkListener listener;
    final Identity identity;
    final SlotEngine engine;
    final LinkTables tables;
    final Forwarder forwarder;
    final TimeKeeper time;
    final Discovery discovery = new Discovery(this);
    final Scan scan = new Scan(this);

    private final RouteHeader route = new RouteHeader();
    private final SlotTiming timing;
    private Timeslot timeslot = Timeslot.TEN_MS;
    private SlotTiming openTiming;
    private IntPredicate onBackbone = _ -> false;

    public DataLink(
            Host host,
            Transceiver transceiver,
            long eui64,
            LinkSettings settings,
            Counts<Event> counters,
            LinkListener listener) {
        this.host = host;
        this.settings = settings;
        this.counters = counters;
        this.listener = listener;
        identity = new Identity(eui64, host.random());
        timing = settings.timing();
        openTiming = settings.openTiming(timeslot);
        engine = new SlotEngine(host, transceiver, timeslot.grid(), PACKET_BUFFERS, new Transactions(this));
        tables = new LinkTables(engine.schedule());
        forwarder = new Forwarder(engine, tables, identity, counters);
        time = new TimeKeeper(
                host, engine, tables, counters, settings.keepAliveNs(), forwarder::poll, listener::onTimeLost);
    }

    /** Forgets the network, and falls silent. */
    public void reset() {
        engine.reset();
        tables.clear();
        identity.leave();
        time.stop();
        discovery.reset();
    }

    /** Forgets the network, and looks for a router of this subnet: by listening and, if {@code active}, by soliciting. */
    public void scan(int subnet, int[] channels, boolean active) {
        reset();
        identity.subnet = subnet;
        scan.start(channels, active);
    }

    /** Starts a backbone router, which has its time by wire and hands over the packets for these addresses. */
    public void lead(int subnet, Timeslot timeslot, long taiNs, IntPredicate onBackbone) {
        identity.subnet = subnet;
        this.onBackbone = onBackbone;
        use(timeslot);
        engine.clock().set(host.nowNs(), taiNs);
        engine.start();
    }

    /** From now on frames go under the short address and the subnet's key, whose id is not 0. */
    public void admit(int address, int keyId, Key key) {
        identity.admit(address, keyId, key);
        engine.queue().abandon(_ -> true);
    }

    public LinkTables tables() {
        return tables;
    }

    public Candidates candidates() {
        return discovery.candidates;
    }

    public NetworkClock clock() {
        return engine.clock();
    }

    public long taiNs() {
        return engine.networkNs();
    }

    /** Queues a packet of at most {@link RouteHeader#room} octets. */
    public void send(int source, int destination, int priority, int[] entries, byte[] packet) {
        route.set(source, destination, priority, onBackbone.test(source), entries);
        forwarder.route(route, new UnsafeBuffer(packet), 0, packet.length);
    }

    /** Queues a packet between a joining device and its router. */
    public void sendForJoin(long neighbor, byte[] packet) {
        route.set(Address.NONE, Address.NONE, JOIN_PRIORITY, false);
        forwarder.queue(route, neighbor, 0, new UnsafeBuffer(packet), 0, packet.length);
    }

    Timeslot timeslot() {
        return timeslot;
    }

    SlotTiming timing(LinkKind kind) {
        return kind == LinkKind.COMMON ? openTiming : timing;
    }

    void use(Timeslot length) {
        timeslot = length;
        openTiming = settings.openTiming(length);
        engine.setGrid(length.grid());
    }

    boolean endsHere(Dpdu frame) {
        int destination = frame.route().destination();
        return frame.usesGlobalKey() || destination == identity.address() || onBackbone.test(destination);
    }

    /** What comes under the global key is never passed on. */
    void onPacket(Dpdu frame) {
        RouteHeader header = frame.route();
        if (frame.usesGlobalKey()) {
            listener.onJoinPacket(frame.source(), frame.copyPayload());
        } else if (!forwarder.isNew(frame)) {
            counters.add(Event.COPIES_DROPPED);
        } else if (endsHere(frame)) {
            listener.onPacket(header.source(), header.destination(), frame.copyPayload());
        } else if (header.spendHop()) {
            forwarder.route(header, frame.octets(), frame.payloadOffset(), frame.payloadLength());
        } else {
            counters.add(Event.PACKETS_DROPPED);
        }
    }
}
