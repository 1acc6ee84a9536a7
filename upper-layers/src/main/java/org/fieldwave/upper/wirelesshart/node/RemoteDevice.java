package org.fieldwave.upper.wirelesshart.node;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.fieldwave.mac.node.Host;
import org.fieldwave.mac.wirelesshart.frame.Address;
import org.fieldwave.mac.wirelesshart.frame.Priority;
import org.fieldwave.upper.wirelesshart.command.Command;
import org.fieldwave.upper.wirelesshart.network.Backbone;
import org.fieldwave.upper.wirelesshart.network.Downlink;
import org.fieldwave.upper.wirelesshart.network.Requester;
import org.fieldwave.upper.wirelesshart.network.Responder;
import org.fieldwave.upper.wirelesshart.network.Session;
import org.fieldwave.upper.wirelesshart.network.SessionKeys;
import org.fieldwave.upper.wirelesshart.packet.KeyKind;
import org.fieldwave.upper.wirelesshart.packet.Npdu;
import org.fieldwave.upper.wirelesshart.packet.NpduHeader;
import org.fieldwave.upper.wirelesshart.packet.Tpdu;
import org.fieldwave.upper.wirelesshart.port.JoinedDevice;

/** The gateway's end of its session with one device. */
final class RemoteDevice {
    private static final int TTL = 126;
    /** This many requests, each soon after the last response, are demand. Identifying a device takes three. */
    private static final int REQUESTS_IN_DEMAND = 5;

    private static final long SOON_NS = 10_000_000_000L;
    private static final long DEMAND_LASTS_NS = 60_000_000_000L;

    final JoinedDevice device;
    final SessionKeys keys;
    final Responder responder = new Responder();
    final Requester requester;
    Downlink downlink = Downlink.NONE;
    Optional<Duration> setpointPeriod = Optional.empty();
    /** Whether the host side has been told of it. */
    boolean announced;

    private final Host host;
    private final Backbone backbone;
    private final LongSupplier asn;
    private int sequence;
    private int requestsInARow;
    private long rowEndsNs = Long.MIN_VALUE;
    private long demandEndsNs = Long.MIN_VALUE;

    RemoteDevice(Host host, Backbone backbone, LongSupplier asn, JoinedDevice device, Session session) {
        this.host = host;
        this.backbone = backbone;
        this.asn = asn;
        this.device = device;
        keys = new SessionKeys(session);
        requester = new Requester(host, 0, (request, retry) -> {
            sendByRoute(request, Priority.NORMAL, retry);
            return downlink.replyNs();
        });
    }

    void request(List<Command> requests, Consumer<Optional<Tpdu>> reply) {
        requestsInARow = host.nowNs() < rowEndsNs ? requestsInARow + 1 : 1;
        rowEndsNs = Long.MAX_VALUE;
        if (requestsInARow >= REQUESTS_IN_DEMAND) {
            demandEndsNs = host.nowNs() + DEMAND_LASTS_NS;
        }
        requester.request(requests, response -> {
            rowEndsNs = host.nowNs() + SOON_NS;
            reply.accept(response);
        });
    }

    boolean isInDemand() {
        return host.nowNs() < demandEndsNs;
    }

    /** One packet goes down every path of the device's graph, and the device takes the first copy that comes. */
    boolean sendUnacknowledged(List<Command> requests) {
        sequence = (sequence + 1) % Tpdu.SEQUENCES;
        Tpdu tpdu = new Tpdu(false, false, false, sequence, 0, 0, requests);
        if (downlink.starts().isEmpty()) {
            return sendByRoute(tpdu, Priority.PROCESS_DATA, 0);
        }
        byte[] npdu = seal(tpdu, downlink.graphId(), List.of());
        boolean queued = false;
        for (Downlink.Start start : downlink.starts()) {
            queued |= backbone.accessPoint(start.accessPoint())
                    .filter(point -> point.sendBy(start.firstHop(), npdu, Priority.PROCESS_DATA))
                    .isPresent();
        }
        return queued;
    }

    /** Each retry takes the next source route. */
    boolean sendByRoute(Tpdu tpdu, Priority priority, int retry) {
        List<List<Integer>> routes = downlink.routes();
        for (int n = 0; n < routes.size(); n++) {
            List<Integer> route = routes.get((retry + n) % routes.size());
            Optional<Backbone.AccessPointEnd> first = backbone.accessPoint(route.getFirst());
            if (first.isPresent()) {
                return first.get().send(seal(tpdu, Npdu.NO_GRAPH, route), priority);
            }
        }
        return false;
    }

    private byte[] seal(Tpdu tpdu, int graphId, List<Integer> route) {
        int snippet = (int) (asn.getAsLong() & 0xFFFF);
        return keys.current()
                .seal(
                        new NpduHeader(
                                TTL,
                                snippet,
                                graphId,
                                device.nickname(),
                                Address.GATEWAY,
                                Npdu.NO_PROXY,
                                route,
                                KeyKind.SESSION),
                        tpdu);
    }
}
