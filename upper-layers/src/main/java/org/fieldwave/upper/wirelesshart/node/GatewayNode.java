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
import org.fieldwave.upper.wirelesshart.network.Downlink;
import org.fieldwave.upper.wirelesshart.network.NetworkTime;
import org.fieldwave.upper.wirelesshart.network.Opened;
import org.fieldwave.upper.wirelesshart.network.Session;
import org.fieldwave.upper.wirelesshart.packet.Npdu;
import org.fieldwave.upper.wirelesshart.packet.Tpdu;
import org.fieldwave.upper.wirelesshart.port.GatewayApplication;
import org.fieldwave.upper.wirelesshart.port.GatewayNetwork;
import org.fieldwave.upper.wirelesshart.port.JoinedDevice;
import org.jspecify.annotations.Nullable;

/** The gateway's network side: a session and ways down for each device. It works on while no manager runs. */
public final class GatewayNode implements GatewayNetwork, Backbone.GatewayEnd {
    /** Table 8, for a large gateway. */
    private static final int HISTORY_DEPTH = 256;

    private final Host host;
    private final Backbone backbone;
    private final Instant startTime;
    private final long startNs;
    private final long epoch;
    private final boolean warm;
    private final Map<Integer, RemoteDevice> remotes = new TreeMap<>();
    private @Nullable GatewayApplication application;
    private long rejectedPackets;

    /** Carries on the network whose time the access points have kept (8.3.3), or else starts one whose ASN 0 is now. */
    public GatewayNode(Host host, Backbone backbone, Instant now) {
        this.host = host;
        this.backbone = backbone;
        Optional<NetworkTime> kept = backbone.time();
        warm = kept.isPresent();
        startTime = kept.map(NetworkTime::start).orElse(now);
        startNs = host.nowNs() - kept.map(NetworkTime::nowNs).orElse(0L);
        epoch = kept.map(NetworkTime::epoch).orElseGet(host.random()::nextLong);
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
                .ifPresentOrElse(remote -> remote.request(requests, reply), () -> reply.accept(Optional.empty()));
    }

    @Override
    public boolean send(JoinedDevice device, List<Command> requests) {
        return find(device)
                .filter(_ -> fits(requests))
                .filter(remote -> remote.sendUnacknowledged(requests))
                .isPresent();
    }

    @Override
    public void requestService(JoinedDevice device, Duration period) {
        find(device).ifPresent(remote -> remote.setpointPeriod = Optional.of(period));
    }

    @Override
    public boolean hasService(JoinedDevice device) {
        return find(device).filter(remote -> remote.downlink.hasService()).isPresent();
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
    public boolean startedWarm() {
        return warm;
    }

    @Override
    public NetworkTime time() {
        return new NetworkTime(epoch, startTime, networkNs(), networkNs());
    }

    @Override
    public void onPacket(Npdu packet) {
        RemoteDevice remote = Address.isLong(packet.source()) ? null : remotes.get((int) packet.source());
        Opened opened = remote == null ? Opened.Dropped.FORGED : remote.keys.open(packet);
        if (remote != null && opened instanceof Opened.Fresh(Tpdu tpdu)) {
            announce(remote);
            take(remote, tpdu, (short) (asn() - packet.asnSnippet()));
        } else if (opened != Opened.Dropped.REPEATED) {
            rejectedPackets++;
        }
    }

    @Override
    public void expectKey(JoinedDevice device, Key key) {
        Session session = new Session(key, 1, 0, HISTORY_DEPTH);
        remotes.computeIfAbsent(device.nickname(), _ -> new RemoteDevice(host, backbone, this::asn, device, session))
                .keys
                .expect(session);
    }

    @Override
    public boolean hasKey(int nickname) {
        return remotes.containsKey(nickname);
    }

    @Override
    public void setDownlink(int nickname, Downlink downlink) {
        RemoteDevice remote = remotes.get(nickname);
        if (remote != null) {
            boolean moved = remote.announced && !remote.downlink.routes().equals(downlink.routes());
            remote.downlink = downlink;
            announce(remote);
            if (moved) {
                application().onReconfigured(remote.device);
            }
        }
    }

    @Override
    public void remove(int nickname) {
        RemoteDevice remote = remotes.remove(nickname);
        if (remote != null) {
            remote.requester.cancel().forEach(reply -> reply.accept(Optional.empty()));
            if (remote.announced) {
                application().onLeft(remote.device);
            }
        }
    }

    @Override
    public Optional<Duration> setpointPeriod(int nickname) {
        return Optional.ofNullable(remotes.get(nickname)).flatMap(remote -> remote.setpointPeriod);
    }

    @Override
    public boolean isInDemand(int nickname) {
        return Optional.ofNullable(remotes.get(nickname))
                .filter(RemoteDevice::isInDemand)
                .isPresent();
    }

    private void announce(RemoteDevice remote) {
        if (!remote.announced) {
            remote.announced = true;
            application().onJoined(remote.device);
        }
    }

    private void take(RemoteDevice remote, Tpdu tpdu, int ageSlots) {
        if (tpdu.response() && tpdu.acknowledged()) {
            remote.requester.onResponse(tpdu);
        } else if (tpdu.response()) {
            application().onPublished(remote.device, tpdu, Duration.ofNanos(Math.max(0, ageSlots) * LinkLayer.SLOT_NS));
        } else if (tpdu.acknowledged()) {
            remote.responder.respond(
                    tpdu,
                    MAX_COMMAND_OCTETS,
                    (command, reply) -> reply.accept(application().answer(remote.device, command)),
                    response -> remote.sendByRoute(response, Priority.NORMAL, 0));
        }
    }

    private long asn() {
        return networkNs() / LinkLayer.SLOT_NS;
    }

    private Optional<RemoteDevice> find(JoinedDevice device) {
        return Optional.ofNullable(remotes.get(device.nickname()));
    }

    private static boolean fits(List<Command> commands) {
        return commands.stream().mapToInt(Command::octets).sum() <= MAX_COMMAND_OCTETS;
    }

    private GatewayApplication application() {
        return Objects.requireNonNull(application, "the gateway has not been started");
    }
}
