package org.fieldwave.upper.wirelesshart.node;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.fieldwave.mac.node.Host;
import org.fieldwave.mac.security.Key;
import org.fieldwave.mac.wirelesshart.frame.Address;
import org.fieldwave.mac.wirelesshart.frame.Priority;
import org.fieldwave.mac.wirelesshart.link.LinkLayer;
import org.fieldwave.upper.wirelesshart.command.Command;
import org.fieldwave.upper.wirelesshart.command.ResponseCode;
import org.fieldwave.upper.wirelesshart.network.Backbone;
import org.fieldwave.upper.wirelesshart.network.Opened;
import org.fieldwave.upper.wirelesshart.network.Requester;
import org.fieldwave.upper.wirelesshart.network.Responder;
import org.fieldwave.upper.wirelesshart.network.Session;
import org.fieldwave.upper.wirelesshart.network.SessionKeys;
import org.fieldwave.upper.wirelesshart.packet.KeyKind;
import org.fieldwave.upper.wirelesshart.packet.Npdu;
import org.fieldwave.upper.wirelesshart.packet.NpduHeader;
import org.fieldwave.upper.wirelesshart.packet.Tpdu;
import org.fieldwave.upper.wirelesshart.port.GatewayApplication;
import org.fieldwave.upper.wirelesshart.port.GatewayNetwork;
import org.fieldwave.upper.wirelesshart.port.JoinedDevice;
import org.jspecify.annotations.Nullable;

/** The gateway's network side: a session and a source route for each device. It works on while no manager runs. */
public final class GatewayNode implements GatewayNetwork, Backbone.GatewayEnd {
    /** Table 8, for a large gateway. */
    private static final int HISTORY_DEPTH = 256;

    private static final int TTL = 126;

    private final class Remote {
        private final JoinedDevice device;
        private final SessionKeys keys;
        private final Responder responder = new Responder();
        private final Requester requester = new Requester(host, 0, this::sendRequest);
        private List<Integer> route = List.of();
        private long replyNs = Duration.ofSeconds(30).toNanos();
        private int sequence;
        private boolean announced;
        private Optional<Duration> wantedService = Optional.empty();
        private boolean serviceReady;

        Remote(JoinedDevice device, Session session) {
            this.device = device;
            keys = new SessionKeys(session);
        }

        long sendRequest(Tpdu request, int unusedRetry) {
            send(request, Priority.NORMAL);
            return replyNs;
        }

        boolean send(Tpdu tpdu, Priority priority) {
            Optional<Backbone.AccessPointEnd> first = route.stream().findFirst().flatMap(backbone::accessPoint);
            NpduHeader header = new NpduHeader(
                    TTL,
                    (int) (asn() & 0xFFFF),
                    Npdu.NO_GRAPH,
                    device.nickname(),
                    Address.GATEWAY,
                    Npdu.NO_PROXY,
                    route,
                    KeyKind.SESSION);
            return first.isPresent() && first.get().send(keys.current().seal(header, tpdu), priority);
        }

        void announce() {
            if (!announced) {
                announced = true;
                application().onJoined(device);
            }
        }
    }

    private final Host host;
    private final Backbone backbone;
    private final Instant startTime;
    private final long startNs;
    private final long epoch;
    private final Map<Integer, Remote> remotes = new TreeMap<>();
    private @Nullable GatewayApplication application;
    private long rejectedPackets;

    /** ASN 0 is now, and {@code startTime} says when that is. */
    public GatewayNode(Host host, Backbone backbone, Instant startTime) {
        this.host = host;
        this.backbone = backbone;
        this.startTime = startTime;
        startNs = host.nowNs();
        epoch = host.random().nextLong();
    }

    /** Packets that were forged or malformed. */
    public long rejectedPackets() {
        return rejectedPackets;
    }

    @Override
    public void start(GatewayApplication hostSide) {
        application = hostSide;
        backbone.plug(this);
    }

    @Override
    public List<JoinedDevice> devices() {
        return remotes.values().stream()
                .filter(each -> each.announced)
                .map(each -> each.device)
                .toList();
    }

    @Override
    public long networkNs() {
        return host.nowNs() - startNs;
    }

    @Override
    public void request(JoinedDevice device, List<Command> requests, Consumer<Optional<Tpdu>> reply) {
        find(device)
                .filter(_ -> fits(requests))
                .ifPresentOrElse(
                        remote -> remote.requester.request(requests, reply), () -> reply.accept(Optional.empty()));
    }

    @Override
    public boolean send(JoinedDevice device, List<Command> requests) {
        return find(device)
                .filter(_ -> fits(requests))
                .map(remote -> {
                    remote.sequence = (remote.sequence + 1) % Tpdu.SEQUENCES;
                    return remote.send(
                            new Tpdu(false, false, false, remote.sequence, 0, 0, requests), Priority.PROCESS_DATA);
                })
                .orElse(false);
    }

    @Override
    public void requestService(JoinedDevice device, Duration period) {
        find(device).ifPresent(remote -> remote.wantedService = Optional.of(period));
    }

    @Override
    public boolean hasService(JoinedDevice device) {
        return find(device).filter(remote -> remote.serviceReady).isPresent();
    }

    @Override
    public long missedCounters(JoinedDevice device) {
        return find(device)
                .map(remote -> remote.keys.current().missedCounters())
                .orElse(0L);
    }

    @Override
    public Command askManager(Command request) {
        return backbone.manager()
                .map(manager -> manager.ask(request))
                .orElseGet(() -> request.refuse(ResponseCode.BUSY));
    }

    @Override
    public long epoch() {
        return epoch;
    }

    @Override
    public Instant startTime() {
        return startTime;
    }

    @Override
    public void onPacket(Npdu packet) {
        Remote remote = Address.isLong(packet.source()) ? null : remotes.get((int) packet.source());
        Opened opened = remote == null ? Opened.Dropped.FORGED : remote.keys.open(packet);
        if (remote != null && opened instanceof Opened.Fresh(Tpdu tpdu)) {
            remote.announce();
            take(remote, tpdu, (short) (asn() - packet.asnSnippet()));
        } else if (opened != Opened.Dropped.REPEATED) {
            rejectedPackets++;
        }
    }

    @Override
    public void expectKey(JoinedDevice device, Key key) {
        Session session = new Session(key, 1, 0, HISTORY_DEPTH);
        remotes.computeIfAbsent(device.nickname(), _ -> new Remote(device, session))
                .keys
                .expect(session);
    }

    @Override
    public void setRoute(int nickname, List<Integer> route, long replyNs) {
        Remote remote = remotes.get(nickname);
        if (remote != null) {
            boolean moved = remote.announced && !remote.route.equals(route);
            remote.route = route;
            remote.replyNs = replyNs;
            remote.announce();
            if (moved) {
                application().onReconfigured(remote.device);
            }
        }
    }

    @Override
    public void remove(int nickname) {
        Remote remote = remotes.remove(nickname);
        if (remote != null) {
            remote.requester.cancel().forEach(reply -> reply.accept(Optional.empty()));
            if (remote.announced) {
                application().onLeft(remote.device);
            }
        }
    }

    @Override
    public Optional<Duration> wantedService(int nickname) {
        return Optional.ofNullable(remotes.get(nickname)).flatMap(remote -> remote.wantedService);
    }

    @Override
    public void setServiceReady(int nickname, boolean ready) {
        Optional.ofNullable(remotes.get(nickname)).ifPresent(remote -> remote.serviceReady = ready);
    }

    private void take(Remote remote, Tpdu tpdu, int ageSlots) {
        if (tpdu.response() && tpdu.acknowledged()) {
            remote.requester.onResponse(tpdu);
        } else if (tpdu.response()) {
            application().onPublished(remote.device, tpdu, Duration.ofNanos(Math.max(0, ageSlots) * LinkLayer.SLOT_NS));
        } else if (tpdu.acknowledged()) {
            remote.responder.respond(
                    tpdu,
                    MAX_COMMAND_OCTETS,
                    (command, reply) -> reply.accept(application().answer(remote.device, command)),
                    response -> remote.send(response, Priority.NORMAL));
        }
    }

    private long asn() {
        return networkNs() / LinkLayer.SLOT_NS;
    }

    private Optional<Remote> find(JoinedDevice device) {
        return Optional.ofNullable(remotes.get(device.nickname()));
    }

    private static boolean fits(List<Command> commands) {
        return commands.stream().mapToInt(Command::octets).sum() <= MAX_COMMAND_OCTETS;
    }

    private GatewayApplication application() {
        return Objects.requireNonNull(application, "the gateway has not been started");
    }
}
