package org.fieldwave.upper.wirelesshart.manager;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Consumer;
import org.fieldwave.mac.node.Host;
import org.fieldwave.mac.node.Timer;
import org.fieldwave.mac.wirelesshart.frame.Address;
import org.fieldwave.mac.wirelesshart.link.LinkLayer;
import org.fieldwave.upper.store.StateStore;
import org.fieldwave.upper.wirelesshart.command.Codes;
import org.fieldwave.upper.wirelesshart.command.Command;
import org.fieldwave.upper.wirelesshart.command.CommandType;
import org.fieldwave.upper.wirelesshart.command.Field;
import org.fieldwave.upper.wirelesshart.command.Values;
import org.fieldwave.upper.wirelesshart.network.Backbone;
import org.fieldwave.upper.wirelesshart.network.NetworkTime;
import org.fieldwave.upper.wirelesshart.network.Opened;
import org.fieldwave.upper.wirelesshart.packet.KeyKind;
import org.fieldwave.upper.wirelesshart.packet.Npdu;
import org.fieldwave.upper.wirelesshart.packet.Tpdu;

/** A manager on duty, for one epoch of the network. It takes what arrives, and does its chores on a timer. */
final class ActiveManager implements Backbone.ManagerEnd {
    private static final long DISPATCH_DELAY_NS = 1_000_000;
    private static final long CHORES_NS = 1_000_000_000;
    private static final int PERIODS_PER_REVIEW = 8;
    private static final long HEALTH_PERIOD_NS = 900_000_000_000L;

    /** Two health reports missed. */
    private static final long SILENCE_NS = 2 * HEALTH_PERIOD_NS + 300_000_000_000L;

    private final Host host;
    private final Backbone backbone;
    private final Backbone.GatewayEnd gateway;
    private final Consumer<String> notes;
    private final Archive archive;
    private final Mesh mesh;
    private final Planner planner;
    private final Courier courier;
    private final Security security;
    private final Inbox inbox;
    private final HostCommands hostCommands;
    private final Timer dispatchTimer;
    private final GatewayLiaison liaison;

    private long droppedPackets;

    ActiveManager(Host host, Backbone backbone, ManagerConfig config, StateStore store, Consumer<String> notes) {
        this.host = host;
        this.backbone = backbone;
        this.notes = notes;
        gateway = backbone.gateway().orElseThrow();
        NetworkTime time = gateway.time();
        archive = new Archive(store, time.epoch(), config, host.random());
        mesh = archive.mesh();
        Configuration configuration = new Configuration(mesh, archive.network(), config, time.start());
        planner = new Planner(host, mesh, archive.network().policy, config, this::onDropped);
        courier = new Courier(host, backbone, archive, configuration, config.managementNs(), new Outcomes());
        security = new Security(host.random(), config, archive, planner, courier, gateway);
        inbox = new Inbox(mesh, planner, security, notes);
        liaison = new GatewayLiaison(gateway, archive, planner, courier, security, inbox);
        hostCommands = new HostCommands(archive, planner, courier, config.managementNs(), time.start());
        dispatchTimer = host.newTimer(courier::dispatch);
        host.every(CHORES_NS, this::doChores);
        host.every(PERIODS_PER_REVIEW * config.managementNs(), planner::review);
        host.every(HEALTH_PERIOD_NS, () -> courier.broadcast(configuration.utcMapping()));
    }

    /** Takes up whatever the last manager left open. */
    void resume() {
        mesh.present().stream().filter(each -> !each.accessPoint).forEach(liaison::attend);
        liaison.updateRoutes();
        for (Member member : mesh.present()) {
            member.lastHeardNs = host.nowNs();
            mesh.stale.add(member);
            courier.begin(member, member.pending);
        }
        planner.reviewSoon();
        doChores();
    }

    boolean serves(Backbone.GatewayEnd other) {
        return other.equals(gateway);
    }

    ManagerNode.Figures figures() {
        List<Member> devices =
                mesh.present().stream().filter(Member::isOperationalDevice).toList();
        return new ManagerNode.Figures(
                devices.stream().mapToInt(mesh::hops).max().orElse(0),
                (int) devices.stream()
                        .filter(each -> mesh.graph.parents(each.nickname).size() > 1)
                        .count(),
                planner.busiestShare(),
                droppedPackets);
    }

    @Override
    public void onPacket(Npdu packet) {
        boolean joining = packet.keyKind() == KeyKind.JOIN && Address.isLong(packet.source());
        boolean sound = joining
                ? security.onJoinRequest(packet)
                : mesh.find(packet.source())
                        .filter(member -> !member.accessPoint && open(member, packet))
                        .isPresent();
        droppedPackets += sound ? 0 : 1;
        dispatchSoon();
    }

    @Override
    public void onReport(int accessPoint, List<Command> reports) {
        mesh.find(accessPoint).ifPresent(member -> reports.forEach(report -> inbox.onReport(member, report)));
        dispatchSoon();
    }

    @Override
    public Command ask(Command request) {
        dispatchSoon();
        return hostCommands.answer(request);
    }

    private boolean open(Member device, Npdu packet) {
        Opened opened = device.keys().withManager.open(packet);
        if (opened instanceof Opened.Fresh(Tpdu tpdu)) {
            device.lastHeardNs = host.nowNs();
            device.suspect = false;
            mesh.unsaved.add(device);
            if (device.phase == Member.Phase.ADMITTED) {
                device.phase = Member.Phase.QUARANTINED;
            }
            if (tpdu.acknowledged()) {
                courier.onAcknowledged(device, tpdu, (request, reply) -> inbox.answer(device, request, reply));
            } else {
                tpdu.commands().forEach(report -> inbox.onReport(device, report));
            }
        }
        return opened != Opened.Dropped.FORGED && opened != Opened.Dropped.MALFORMED;
    }

    private void dispatchSoon() {
        dispatchTimer.wakeAt(host.nowNs() + DISPATCH_DELAY_NS);
    }

    private void doChores() {
        checkAccessPoints();
        security.changeKeysIfDue(gateway.time().nowNs() / LinkLayer.SLOT_NS);
        for (Member member : mesh.present()) {
            planner.releaseRetired(member);
            if (!member.accessPoint) {
                liaison.attend(member);
            }
            if (member.isOperationalDevice()) {
                watch(member);
            }
        }
        courier.dispatch();
        mesh.releaseDeletedCells();
        if (mesh.routesStale) {
            liaison.updateRoutes();
        }
    }

    private void watch(Member device) {
        if (host.nowNs() - device.lastHeardNs > SILENCE_NS) {
            inbox.probe(device);
        }
        if (archive.network().policy.wants(Codes.NETWORK_LINE_POWERED_BACKBONE)
                && device.powerSource.isEmpty()
                && device.pending.isEmpty()
                && device.errands.isEmpty()) {
            device.powerSource = OptionalInt.of(Codes.POWER_LINE);
            device.errands.add(CommandType.READ_CAPABILITIES.request());
            mesh.stale.add(device);
        }
    }

    /** An access point without its nickname is new, or has restarted. */
    private void checkAccessPoints() {
        for (Member member : mesh.present()) {
            if (member.accessPoint && backbone.accessPoint(member.nickname).isEmpty()) {
                planner.drop(member);
            }
        }
        for (Backbone.AccessPointEnd end : backbone.accessPoints()) {
            Member member = mesh.enrol(end.uniqueId(), true);
            if (!member.isPresent()) {
                member.phase = Member.Phase.OPERATIONAL;
                member.route = List.of(member.nickname);
                mesh.graph.addRoot(member.nickname);
                mesh.changed(member);
                planner.onOperational(member);
            }
        }
    }

    /** The record goes first: a manager that took over in between must not find a key whose counters are gone. */
    private void onDropped(Member member) {
        archive.save(member);
        courier.forget(member);
        liaison.forget(member);
    }

    /** Moves a member on, now that more of its links may be in place. */
    private void advance(Member member) {
        if (member.phase == Member.Phase.QUARANTINED
                && member.held.contains(Entries.route(Entries.ROUTE_TO_GATEWAY, Address.GATEWAY))
                && !mesh.findRoute(member).isEmpty()) {
            member.phase = Member.Phase.OPERATIONAL;
            mesh.changed(member);
            liaison.updateRoute(member);
            planner.onOperational(member);
        }
        for (Service service : member.services.values()) {
            if (!service.granted
                    && !service.paths.isEmpty()
                    && member.bookings.stream()
                            .allMatch(booking ->
                                    booking.serviceId != service.id || booking.retired || mesh.isInPlace(booking))) {
                service.granted = true;
                mesh.changed(member);
                liaison.updateRoute(member);
            }
        }
    }

    private final class Outcomes implements Courier.Listener {
        @Override
        public void onConfirmed(Member member) {
            Set<Member> concerned = new LinkedHashSet<>(List.of(member));
            for (Booking booking : mesh.bookingsAt(member.nickname)) {
                Member owner = mesh.get(booking.owner);
                concerned.add(owner);
                if (booking.purpose.isEdge() && !mesh.isInPlace(booking)) {
                    // The child may have been waiting for its parent to listen.
                    mesh.stale.add(owner);
                }
            }
            concerned.forEach(ActiveManager.this::advance);
            liaison.updateRoute(member);
        }

        @Override
        public void onSilent(Member member) {
            planner.drop(member);
        }

        @Override
        public void onCapabilities(Member member, Values fields) {
            // Some devices set the top bit too.
            member.powerSource = OptionalInt.of(fields.get(Field.POWER_SOURCE) & 0x7F);
            planner.reviewSoon();
        }

        @Override
        public void onRefused(Member member, Command response) {
            notes.accept(member.tag + " refused command " + response);
        }
    }
}
