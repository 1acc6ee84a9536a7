package org.fieldwave.upper.wirelesshart.node;

import static org.fieldwave.upper.wirelesshart.command.CommandType.ALARM_TRANSPORT_FAILED;
import static org.fieldwave.upper.wirelesshart.command.CommandType.READ_TTL;
import static org.fieldwave.upper.wirelesshart.command.CommandType.REQUEST_SESSION;
import static org.fieldwave.upper.wirelesshart.command.CommandType.WRITE_TTL;
import static org.fieldwave.upper.wirelesshart.network.CommandTable.Access.MANAGER;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.fieldwave.mac.node.Host;
import org.fieldwave.mac.slot.Superframe;
import org.fieldwave.mac.wirelesshart.frame.Address;
import org.fieldwave.mac.wirelesshart.frame.Dlpdu;
import org.fieldwave.mac.wirelesshart.frame.Priority;
import org.fieldwave.upper.wirelesshart.command.Codes;
import org.fieldwave.upper.wirelesshart.command.Command;
import org.fieldwave.upper.wirelesshart.command.Field;
import org.fieldwave.upper.wirelesshart.command.Values;
import org.fieldwave.upper.wirelesshart.network.Opened;
import org.fieldwave.upper.wirelesshart.network.Requester;
import org.fieldwave.upper.wirelesshart.packet.KeyKind;
import org.fieldwave.upper.wirelesshart.packet.Npdu;
import org.fieldwave.upper.wirelesshart.packet.NpduHeader;
import org.fieldwave.upper.wirelesshart.packet.Tpdu;
import org.fieldwave.upper.wirelesshart.port.GatewayNetwork;

/** A device's own traffic: sealing and routing what it sends, and opening and answering what ends here. */
final class DeviceTransport {
    private static final long REPLY_NS = 30_000_000_000L;
    private static final int DEFAULT_TTL = 249;

    /** The rest of the device. */
    interface Owner {
        void execute(Command request, int peer, Consumer<Command> response);

        /** The same packet, with the device's status. */
        Tpdu withStatus(Tpdu tpdu);

        /** The graph to the manager, before there is a route. */
        int joinGraphId();
    }

    private final Host host;
    private final Router router;
    private final Owner owner;
    private final Routes routes = new Routes();
    private final Peers peers;
    private int ttl = DEFAULT_TTL;
    private int reportSequence;

    DeviceTransport(Host host, Router router, Owner owner) {
        this.host = host;
        this.router = router;
        this.owner = owner;
        peers = new Peers(peer -> new Requester(host, 0, (request, _) -> {
            send(peer, request, priorityFor(peer));
            return REPLY_NS;
        }));
        routes.addTo(router.commands);
        peers.addTo(router.commands, router.schedule);
        router.reports.countMissedBy(peers::missedCounters);
        router.commands.writeNumber(WRITE_TTL, MANAGER, Field.TTL, 1, Npdu.ENDLESS_TTL, value -> ttl = value);
        router.commands.read(READ_TTL, values -> values.set(Field.TTL, ttl));
    }

    void clear() {
        routes.clear();
        peers.clear();
    }

    boolean reaches(int peer) {
        return peers.find(peer, false).isPresent() && routeTo(peer).isPresent();
    }

    /** Without a route, the manager is reached as in joining, and a handheld or its device on the maintenance superframe. */
    Optional<Routes.Route> routeTo(int peer) {
        return routes.to(peer).or(() -> {
            Optional<Integer> graphId =
                    switch (peer) {
                        case Address.MANAGER -> Optional.of(owner.joinGraphId());
                        case Address.GATEWAY -> Optional.empty();
                        default -> router.schedule.handheldSuperframe().map(Superframe::id);
                    };
            return graphId.map(id -> new Routes.Route(peer, id, List.of()));
        });
    }

    /** Sends responses that nobody asked for. */
    boolean report(int peer, List<Command> responses, Priority priority) {
        reportSequence = (reportSequence + 1) % Tpdu.SEQUENCES;
        return send(peer, new Tpdu(false, true, false, reportSequence, 0, 0, responses), priority);
    }

    void request(int peer, List<Command> requests, Consumer<Optional<Tpdu>> reply) {
        Optional<Peers.Peer> known = peers.find(peer, false);
        if (known.isPresent()) {
            known.get().requester().request(requests, response -> {
                reply.accept(response);
                if (response.isEmpty()) {
                    onTransportFailed(peer);
                }
            });
        } else {
            reply.accept(Optional.empty());
        }
    }

    /** Takes a packet for this device under a session key, and tells whether it was authentic and new. */
    boolean onPacket(Npdu packet) {
        boolean broadcast = packet.destination() == Address.BROADCAST;
        Optional<Peers.Peer> peer =
                Address.isLong(packet.source()) ? Optional.empty() : peers.find((int) packet.source(), broadcast);
        Opened opened = peer.map(known -> known.keys().open(packet)).orElse(Opened.Dropped.FORGED);
        router.reports.count(opened);
        if (opened instanceof Opened.Fresh(Tpdu tpdu)) {
            take(peer.orElseThrow(), tpdu);
            return true;
        }
        return false;
    }

    /** Does what a join response says, and answers under the session that it opens. */
    void onJoinResponse(Tpdu request) {
        List<Command> responses = request.commands().stream()
                .map(each -> router.commands.execute(each, MANAGER))
                .toList();
        send(Address.MANAGER, new Tpdu(true, true, false, request.sequence(), 0, 0, responses), Priority.COMMAND);
    }

    private void take(Peers.Peer peer, Tpdu tpdu) {
        int from = peer.id().nickname();
        if (tpdu.response()) {
            if (tpdu.acknowledged()) {
                peer.requester().onResponse(tpdu);
            }
        } else if (!tpdu.acknowledged()) {
            tpdu.commands().forEach(command -> owner.execute(command, from, _ -> {}));
        } else {
            int room = routeTo(from).map(route -> roomOctets(header(route))).orElse(GatewayNetwork.MAX_COMMAND_OCTETS);
            peer.responder().respond(tpdu, room, (command, reply) -> owner.execute(command, from, reply), response -> {
                if (peer.id().broadcast()) {
                    // Everybody was asked, so each answers at a time of its own.
                    long delayNs = host.random().nextLong(router.timerNs(Codes.Timer.BROADCAST_REPLY) + 1);
                    host.newTimer(() -> send(from, response, priorityFor(from))).wakeAt(host.nowNs() + delayNs);
                } else {
                    send(from, response, priorityFor(from));
                }
            });
        }
    }

    private boolean send(int to, Tpdu tpdu, Priority priority) {
        Optional<Peers.Peer> peer = peers.find(to, false);
        Optional<NpduHeader> header = routeTo(to).map(this::header);
        if (peer.isEmpty()
                || header.isEmpty()
                || !router.link.keys().isAdmitted()
                || tpdu.commands().stream().mapToInt(Command::octets).sum() > roomOctets(header.get())) {
            return false;
        }
        router.reports.countGenerated();
        return router.forwarder.send(peer.get().keys().current().seal(header.get(), owner.withStatus(tpdu)), priority);
    }

    /** Asks the manager for a session with another device, as only a handheld may (10.3.1). */
    void openSession(int peer, Consumer<Boolean> opened) {
        request(Address.MANAGER, List.of(REQUEST_SESSION.request(Values.of(Field.PEER, peer))), answer -> {
            Optional<Values> session = answer.stream()
                    .flatMap(tpdu -> tpdu.commands().stream())
                    .filter(command -> command.type() == REQUEST_SESSION)
                    .findFirst()
                    .flatMap(Command::values);
            if (session.isPresent()) {
                peers.write(session.get()
                        .set(Field.PEER, peer)
                        .set(Field.SESSION_TYPE, Codes.SessionType.UNICAST)
                        .set(Field.UNIQUE_ID, 0L));
            }
            opened.accept(session.isPresent());
        });
    }

    private void onTransportFailed(int peer) {
        if (peer == Address.GATEWAY) {
            report(
                    Address.MANAGER,
                    List.of(ALARM_TRANSPORT_FAILED.response(Values.of(Field.PEER, peer))),
                    Priority.COMMAND);
        }
    }

    private NpduHeader header(Routes.Route route) {
        return new NpduHeader(
                ttl,
                (int) (router.link.engine().asn() & 0xFFFF),
                route.graphId(),
                route.peer(),
                router.link.keys().address(),
                Npdu.NO_PROXY,
                route.hops(),
                KeyKind.SESSION);
    }

    private static int roomOctets(NpduHeader header) {
        return Dlpdu.MAX_PAYLOAD_OCTETS - header.octets() - Tpdu.HEADER_OCTETS;
    }

    private static Priority priorityFor(int peer) {
        return peer == Address.MANAGER ? Priority.COMMAND : Priority.NORMAL;
    }
}
