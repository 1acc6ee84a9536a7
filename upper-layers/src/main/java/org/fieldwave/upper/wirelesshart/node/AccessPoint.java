package org.fieldwave.upper.wirelesshart.node;

import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import org.fieldwave.mac.node.Host;
import org.fieldwave.mac.node.Transceiver;
import org.fieldwave.mac.slot.Packet;
import org.fieldwave.mac.slot.SlotEngine;
import org.fieldwave.mac.wirelesshart.frame.Address;
import org.fieldwave.mac.wirelesshart.frame.Advertisement;
import org.fieldwave.mac.wirelesshart.frame.Dlpdu;
import org.fieldwave.mac.wirelesshart.frame.Priority;
import org.fieldwave.mac.wirelesshart.link.LinkLayer;
import org.fieldwave.mac.wirelesshart.link.LinkListener;
import org.fieldwave.upper.wirelesshart.command.Command;
import org.fieldwave.upper.wirelesshart.command.CommandType;
import org.fieldwave.upper.wirelesshart.command.Field;
import org.fieldwave.upper.wirelesshart.network.Backbone;
import org.fieldwave.upper.wirelesshart.network.CommandTable;
import org.fieldwave.upper.wirelesshart.network.Forwarder;
import org.fieldwave.upper.wirelesshart.network.NetworkTime;
import org.fieldwave.upper.wirelesshart.packet.Npdu;

/** A radio of the gateway (8.2.2). It takes its time and its configuration from the backbone, and never joins. */
public final class AccessPoint implements Backbone.AccessPointEnd {
    /** Table 8's large gateway needs 500 links, 500 buffers and 1000 graph edges. */
    private static final int MAX_LINKS = 4000;

    private static final int GRAPH_EDGES = 1000;

    private static final int PACKET_BUFFERS = 500;
    private static final long CLOCK_PERIOD_NS = 250_000_000;

    private final Host host;
    private final long uniqueId;
    private final Backbone backbone;
    private final LinkLayer link;
    private final Router router;
    private final AfterAck arrivals;
    private Optional<NetworkTime> lastGiven = Optional.empty();

    public AccessPoint(Host host, Transceiver transceiver, long uniqueId, Backbone backbone) {
        this.host = host;
        this.uniqueId = uniqueId;
        this.backbone = backbone;
        link = new LinkLayer(host, transceiver, Address.eui64(uniqueId), PACKET_BUFFERS, GRAPH_EDGES, new Events());
        router = new Router(host, link, MAX_LINKS, this::report);
        router.commands.write(
                CommandType.WRITE_NETWORK_ID,
                CommandTable.Access.MANAGER,
                values -> link.configure(values.get(Field.NETWORK_ID), link.channels()));
        router.commands.write(
                CommandType.WRITE_ROUTE,
                CommandTable.Access.MANAGER,
                values -> link.setJoinGraph(values.set(Field.ENTRIES_LEFT, 0).get(Field.GRAPH)));
        arrivals = new AfterAck(host, this::passOn);
        host.every(CLOCK_PERIOD_NS, this::followBackbone);
    }

    /** Frames that were malformed, forged or replayed. */
    public long rejectedFrames() {
        return link.rejectedFrames();
    }

    @Override
    public long uniqueId() {
        return uniqueId;
    }

    @Override
    public OptionalInt nickname() {
        return link.keys().isAdmitted() && isInEpochOf(backbone.time())
                ? OptionalInt.of((int) link.keys().address())
                : OptionalInt.empty();
    }

    @Override
    public Command execute(Command request) {
        if (!isInEpochOf(backbone.time())) {
            followBackbone();
        }
        return router.commands.execute(request, CommandTable.Access.MANAGER);
    }

    @Override
    public boolean send(byte[] npdu, Priority priority) {
        return router.forwarder.send(npdu, priority);
    }

    @Override
    public boolean sendBy(int firstHop, byte[] npdu, Priority priority) {
        return router.forwarder.sendBy(firstHop, npdu, priority);
    }

    @Override
    public Optional<NetworkTime> time() {
        return lastGiven
                .map(given -> new NetworkTime(
                        given.epoch(), given.start(), link.engine().networkNs(), given.gatewaySeenNs()))
                .filter(NetworkTime::isWarm);
    }

    private boolean isInEpochOf(Optional<NetworkTime> time) {
        return lastGiven.map(NetworkTime::epoch).equals(time.map(NetworkTime::epoch));
    }

    /** Where nobody has the time, the access point falls silent, and starts afresh with the next gateway. */
    private void followBackbone() {
        SlotEngine engine = link.engine();
        Optional<NetworkTime> time = backbone.time();
        long networkNs = time.map(NetworkTime::nowNs).orElse(0L);
        if (!isInEpochOf(time)) {
            link.reset();
            engine.clock().set(host.nowNs(), networkNs);
            engine.start();
            router.reports.start();
        } else if (time.isPresent()) {
            engine.clock().correct(host.nowNs(), networkNs - engine.networkNs());
        }
        lastGiven = time;
    }

    private void passOn(Npdu packet) {
        if (packet.destination() == Address.MANAGER) {
            backbone.manager().ifPresent(manager -> manager.onPacket(packet));
        } else {
            backbone.gateway().ifPresent(gateway -> gateway.onPacket(packet));
        }
    }

    private boolean report(List<Command> reports) {
        boolean connected = backbone.manager().isPresent() && nickname().isPresent();
        if (connected) {
            backbone.manager().orElseThrow().onReport(nickname().getAsInt(), reports);
        }
        return connected;
    }

    private final class Events implements LinkListener {
        private final Npdu packet = new Npdu();

        @Override
        public int onData(Dlpdu frame) {
            if (!packet.wrap(frame) || !Forwarder.isAllowed(frame, packet)) {
                return Dlpdu.ACK_ACCEPTED;
            }
            if (packet.destination() == Address.MANAGER || packet.destination() == Address.GATEWAY) {
                arrivals.hold(frame);
            }
            return Dlpdu.ACK_ACCEPTED;
        }

        @Override
        public void onSynchronized(int advertiser, Advertisement advertisement) {
            throw new IllegalStateException("an access point never searches");
        }

        @Override
        public void onPathDown(int neighbour) {
            report(List.of(Reports.pathDown(neighbour)));
        }

        @Override
        public void onTimeLost() {
            // Its time comes by wire.
        }

        @Override
        public void onUndeliverable(Packet lost) {
            router.forwarder.alarmFor(lost).ifPresent(alarm -> report(List.of(alarm)));
        }
    }
}
