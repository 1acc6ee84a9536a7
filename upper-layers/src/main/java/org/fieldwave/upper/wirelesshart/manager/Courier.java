package org.fieldwave.upper.wirelesshart.manager;

import static org.fieldwave.upper.wirelesshart.command.CommandType.ADD_LINK;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.fieldwave.mac.node.Host;
import org.fieldwave.mac.wirelesshart.frame.Address;
import org.fieldwave.mac.wirelesshart.frame.Priority;
import org.fieldwave.mac.wirelesshart.link.LinkLayer;
import org.fieldwave.upper.wirelesshart.command.Command;
import org.fieldwave.upper.wirelesshart.command.CommandType;
import org.fieldwave.upper.wirelesshart.command.Field;
import org.fieldwave.upper.wirelesshart.command.ResponseCode;
import org.fieldwave.upper.wirelesshart.command.Values;
import org.fieldwave.upper.wirelesshart.network.Backbone;
import org.fieldwave.upper.wirelesshart.network.CommandTable;
import org.fieldwave.upper.wirelesshart.network.NetworkTime;
import org.fieldwave.upper.wirelesshart.network.Requester;
import org.fieldwave.upper.wirelesshart.network.Responder;
import org.fieldwave.upper.wirelesshart.packet.KeyKind;
import org.fieldwave.upper.wirelesshart.packet.Npdu;
import org.fieldwave.upper.wirelesshart.packet.NpduHeader;
import org.fieldwave.upper.wirelesshart.packet.Tpdu;

/** Carries the difference between what members hold and what they should, one transaction at a time for each. */
final class Courier {
    static final int TTL = 126;

    /** What a device's responses may take in one packet, and the most by which one outgrows its request. */
    private static final int RESPONSE_OCTETS = 92;

    private static final int RESPONSE_GROWTH_OCTETS = 3;

    /** A packet's 111 octets, less the longest header with a proxy and the transport's three. */
    private static final int REQUEST_OCTETS = 74;

    private static final int PERIODS_PER_HOP = 4;
    private static final long LEAST_REPLY_NS = 2_000_000_000L;

    /** Hears how transactions end. */
    interface Listener {
        void onConfirmed(Member member);

        void onSilent(Member member);

        void onRefused(Member member, Command response);

        void onCapabilities(Member member, Values fields);
    }

    private record Transport(Requester requester, Responder responder) {}

    private final Host host;
    private final Backbone backbone;
    private final Archive archive;
    private final Mesh mesh;
    private final Configuration configuration;
    private final long managementNs;
    private final Listener listener;
    private final Window window;
    private final Map<Member, Transport> transports = new HashMap<>();

    Courier(
            Host host,
            Backbone backbone,
            Archive archive,
            Configuration configuration,
            long managementNs,
            Listener listener) {
        this.host = host;
        this.backbone = backbone;
        this.archive = archive;
        mesh = archive.mesh();
        this.configuration = configuration;
        this.managementNs = managementNs;
        this.listener = listener;
        window = new Window(host, mesh);
    }

    /** How long an answer from the end of a route should take. */
    long replyNs(List<Integer> route) {
        long periodsNs = managementNs;
        for (int hop : route) {
            periodsNs += mesh.get(hop)
                    .edges()
                    .mapToLong(edge -> edge.cell.period() * LinkLayer.SLOT_NS)
                    .reduce(managementNs, Math::max);
        }
        return LEAST_REPLY_NS + PERIODS_PER_HOP * periodsNs;
    }

    /** Opens a transaction with each stale member that has none, as far as the routers on the way can carry them. */
    void dispatch() {
        while (!mesh.stale.isEmpty() || window.hasOpened()) {
            List<Member> due = Stream.concat(mesh.stale.stream(), window.takeAdmissible().stream())
                    .distinct()
                    .sorted(Comparator.comparingInt(each -> each.route.size()))
                    .toList();
            mesh.stale.clear();
            for (Member member : due) {
                List<Member.Change> changes =
                        member.isPresent() && member.pending.isEmpty() ? nextChanges(member) : List.of();
                if (!changes.isEmpty() && window.admits(member)) {
                    changes.stream()
                            .filter(change -> change.kind() == Member.Change.Kind.ONCE)
                            .forEach(_ -> member.errands.remove());
                    begin(member, changes);
                }
            }
        }
        archive.saveChanges();
    }

    /** Whether transactions have lately had to wait for this router. */
    boolean isBottleneck(Member router) {
        return window.isBottleneck(router);
    }

    /** Opens a transaction, or takes one up again that another manager left open. */
    void begin(Member member, List<Member.Change> changes) {
        if (changes.isEmpty()) {
            return;
        }
        member.pending = changes;
        window.open(member);
        mesh.unsaved.add(member);
        archive.saveChanges();
        List<Command> requests = changes.stream().map(Member.Change::request).toList();
        if (member.accessPoint) {
            backbone.accessPoints().stream()
                    .filter(end -> end.uniqueId() == member.uniqueId)
                    .findFirst()
                    .ifPresentOrElse(
                            end -> confirm(
                                    member, requests.stream().map(end::execute).toList()),
                            () -> listener.onSilent(member));
        } else {
            transport(member)
                    .requester
                    .request(
                            requests,
                            reply -> reply.ifPresentOrElse(
                                    tpdu -> confirm(member, tpdu.commands()), () -> listener.onSilent(member)));
        }
    }

    /** Takes an acknowledged response or request from a device. */
    void onAcknowledged(Member device, Tpdu tpdu, Responder.Executor answer) {
        if (tpdu.response()) {
            transport(device).requester.onResponse(tpdu);
        } else {
            transport(device).responder.respond(tpdu, REQUEST_OCTETS, answer, response -> send(device, response, 0));
        }
    }

    void forget(Member member) {
        window.close(member);
        Optional.ofNullable(transports.remove(member)).ifPresent(transport -> {
            transport.requester.cancel();
            transport.responder.abandon();
        });
    }

    /** Floods a command that needs no answer along the broadcast graph. */
    void broadcast(Command request) {
        Tpdu tpdu = new Tpdu(false, false, true, 0, 0, 0, List.of(request));
        byte[] npdu = archive.network()
                .broadcasts
                .seal(
                        header(Entries.BROADCAST_GRAPH, Address.BROADCAST, Npdu.NO_PROXY, List.of(), KeyKind.SESSION),
                        tpdu);
        archive.saveNetwork();
        backbone.accessPoints().forEach(end -> end.send(npdu, Priority.NORMAL));
    }

    /** The header of a packet that a proxy is to hand over. */
    NpduHeader headerByProxy(Member proxy, long destination, KeyKind keyKind) {
        return header(Npdu.NO_GRAPH, destination, proxy.nickname, proxy.accessPoint ? List.of() : proxy.route, keyKind);
    }

    private NpduHeader header(int graphId, long destination, int proxy, List<Integer> route, KeyKind keyKind) {
        long asn = backbone.time().map(NetworkTime::nowNs).orElse(0L) / LinkLayer.SLOT_NS;
        return new NpduHeader(TTL, (int) (asn & 0xFFFF), graphId, destination, Address.MANAGER, proxy, route, keyKind);
    }

    private Transport transport(Member device) {
        return transports.computeIfAbsent(
                device,
                _ -> new Transport(
                        new Requester(host, device.sequence, (request, retry) -> send(device, request, retry)),
                        new Responder()));
    }

    private long send(Member device, Tpdu tpdu, int retry) {
        List<List<Integer>> routes = mesh.findRoutes(device);
        List<Integer> own = routes.isEmpty() ? List.of() : routes.get(retry % routes.size());
        Member proxy = mesh.get(device.proxy);
        boolean byProxy = own.isEmpty() && !device.isOperational();
        List<Integer> route = byProxy ? proxy.route : own;
        if (!route.isEmpty()) {
            NpduHeader header = byProxy
                    ? headerByProxy(proxy, device.nickname, KeyKind.SESSION)
                    : header(Npdu.NO_GRAPH, device.nickname, Npdu.NO_PROXY, route, KeyKind.SESSION);
            byte[] npdu = device.phase == Member.Phase.ADMITTED
                    ? device.joinResponse
                    : device.keys().withManager.current().seal(header, tpdu);
            archive.save(device);
            backbone.accessPoint(route.getFirst()).ifPresent(end -> end.send(npdu, Priority.COMMAND));
        }
        return replyNs(route);
    }

    /** Errands, then additions, then removals, as far as they fit a packet. */
    private List<Member.Change> nextChanges(Member member) {
        Set<Command> wanted = configuration.of(member);
        member.held.removeIf(
                entry -> !wanted.contains(entry) && Entries.removal(entry).isEmpty());
        List<Member.Change> all = new ArrayList<>();
        member.errands.forEach(errand -> all.add(new Member.Change(Member.Change.Kind.ONCE, errand)));
        wanted.stream()
                .filter(entry -> !member.held.contains(entry))
                .forEach(entry -> all.add(new Member.Change(Member.Change.Kind.ADD, entry)));
        member.held.stream()
                .filter(entry -> !wanted.contains(entry))
                .forEach(entry -> all.add(new Member.Change(Member.Change.Kind.REMOVE, entry)));
        List<Member.Change> changes = new ArrayList<>();
        int octets = 0;
        for (Member.Change change : all) {
            octets += change.request().octets();
            boolean full =
                    octets > REQUEST_OCTETS || octets + RESPONSE_GROWTH_OCTETS * (changes.size() + 1) > RESPONSE_OCTETS;
            if (full && !member.accessPoint) {
                break;
            }
            changes.add(change);
            if (change.kind() == Member.Change.Kind.ONCE && change.entry().type() == CommandType.READ_CAPABILITIES) {
                // Its response is too long to leave room for more.
                break;
            }
        }
        return changes;
    }

    /** An entry that was refused counts as held too: asking again would only be refused again. */
    private void confirm(Member member, List<Command> responses) {
        for (Member.Change change : member.pending) {
            switch (change.kind()) {
                case ADD -> member.held.add(change.entry());
                case REMOVE -> member.held.remove(change.entry());
                case ONCE -> {}
            }
        }
        member.pending = List.of();
        window.close(member);
        member.sequence = (member.sequence + 1) % Tpdu.SEQUENCES;
        for (Command response : responses) {
            if (response.responseCode() == CommandTable.TABLE_FULL
                    || response.responseCode() == ResponseCode.NOT_IMPLEMENTED) {
                listener.onRefused(member, response);
            } else if (response.type() == CommandType.READ_CAPABILITIES) {
                response.values().ifPresent(fields -> listener.onCapabilities(member, fields));
            } else if (response.type() == ADD_LINK && member.maxLinks == Integer.MAX_VALUE) {
                response.values().ifPresent(fields -> member.maxLinks = fields.get(Field.LONG_ENTRIES_LEFT));
            }
        }
        mesh.changed(member);
        while (member.errands.isEmpty() && !member.afterErrands.isEmpty()) {
            member.afterErrands.remove().run();
        }
        listener.onConfirmed(member);
    }
}
