package org.fieldwave.upper.wirelesshart.node;

import java.util.List;
import java.util.OptionalInt;
import java.util.OptionalLong;
import org.fieldwave.mac.node.Host;
import org.fieldwave.mac.node.Transceiver;
import org.fieldwave.mac.slot.Packet;
import org.fieldwave.mac.slot.SlotEngine;
import org.fieldwave.mac.wire.Octets;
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
import org.fieldwave.upper.wirelesshart.packet.Npdu;

/** A radio of the gateway (8.2.2). It takes its time and its configuration from the backbone, and never joins. */
public final class AccessPoint implements Backbone.AccessPointEnd {
    /** Table 8's large gateway needs 500 of each. */
    private static final int MAX_LINKS = 4000;

    private static final int PACKET_BUFFERS = 500;
    private static final long CLOCK_PERIOD_NS = 250_000_000;

    private final Host host;
    private final long uniqueId;
    private final Backbone backbone;
    private final LinkLayer link;
    private final Router router;
    private final AfterAck arrivals;
    private OptionalLong epoch = OptionalLong.empty();

    public AccessPoint(Host host, Transceiver transceiver, long uniqueId, Backbone backbone) {
        this.host = host;
        this.uniqueId = uniqueId;
        this.backbone = backbone;
        link = new LinkLayer(host, transceiver, Address.eui64(uniqueId), PACKET_BUFFERS, new Events());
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
        host.every(CLOCK_PERIOD_NS, this::followGateway);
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
        return link.keys().isAdmitted() && epoch.equals(gatewayEpoch())
                ? OptionalInt.of((int) link.keys().address())
                : OptionalInt.empty();
    }

    @Override
    public Command execute(Command request) {
        if (!epoch.equals(gatewayEpoch())) {
            followGateway();
        }
        return router.commands.execute(request, CommandTable.Access.MANAGER);
    }

    @Override
    public boolean send(byte[] npdu, Priority priority) {
        return router.forwarder.send(npdu, priority);
    }

    private OptionalLong gatewayEpoch() {
        return backbone.gateway().stream().mapToLong(Backbone.GatewayEnd::epoch).findAny();
    }

    /** Without the gateway there is no time, so the access point falls silent, and starts afresh with the next one. */
    private void followGateway() {
        SlotEngine engine = link.engine();
        long networkNs = backbone.gateway().map(Backbone.GatewayEnd::networkNs).orElse(0L);
        if (!epoch.equals(gatewayEpoch())) {
            epoch = gatewayEpoch();
            link.reset();
            engine.clock().set(host.nowNs(), networkNs);
            engine.start();
            router.reports.start();
        } else if (epoch.isPresent()) {
            engine.clock().correct(host.nowNs(), networkNs - engine.networkNs());
        }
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
            } else if (router.forwarder.isOnRouteOf(packet)) {
                return router.forwarder.forward(frame);
            } else if (packet.routeHops() > 0) {
                // From one device to another, whose source route starts at a different access point.
                byte[] npdu = Octets.copy(frame.buffer(), frame.payloadOffset(), frame.payloadLength());
                backbone.accessPoint(packet.routeHop(0)).ifPresent(other -> other.send(npdu, frame.priority()));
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
