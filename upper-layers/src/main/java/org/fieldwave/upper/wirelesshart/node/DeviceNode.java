package org.fieldwave.upper.wirelesshart.node;

import static org.fieldwave.upper.wirelesshart.command.CommandType.READ_LONG_TAG;
import static org.fieldwave.upper.wirelesshart.command.CommandType.READ_UNIQUE_ID;
import static org.fieldwave.upper.wirelesshart.network.CommandTable.Access.ANY_PEER;
import static org.fieldwave.upper.wirelesshart.network.CommandTable.Access.MAINTENANCE_PORT;
import static org.fieldwave.upper.wirelesshart.network.CommandTable.Access.MANAGER;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.fieldwave.mac.node.Host;
import org.fieldwave.mac.node.Transceiver;
import org.fieldwave.mac.slot.Packet;
import org.fieldwave.mac.wirelesshart.frame.Address;
import org.fieldwave.mac.wirelesshart.frame.Advertisement;
import org.fieldwave.mac.wirelesshart.frame.Dlpdu;
import org.fieldwave.mac.wirelesshart.frame.Priority;
import org.fieldwave.mac.wirelesshart.link.ChannelMap;
import org.fieldwave.mac.wirelesshart.link.LinkLayer;
import org.fieldwave.mac.wirelesshart.link.LinkListener;
import org.fieldwave.upper.store.StateStore;
import org.fieldwave.upper.wirelesshart.command.Codes;
import org.fieldwave.upper.wirelesshart.command.Command;
import org.fieldwave.upper.wirelesshart.command.CommandType;
import org.fieldwave.upper.wirelesshart.network.Forwarder;
import org.fieldwave.upper.wirelesshart.packet.KeyKind;
import org.fieldwave.upper.wirelesshart.packet.Npdu;
import org.fieldwave.upper.wirelesshart.packet.Tpdu;
import org.fieldwave.upper.wirelesshart.port.DeviceApplication;
import org.fieldwave.upper.wirelesshart.port.DeviceNetwork;
import org.jspecify.annotations.Nullable;

/** The network side of a field device, adapter, router or handheld: it joins, forwards, and obeys the manager. */
public final class DeviceNode implements DeviceNetwork {
    private static final int MAX_LINKS = 400;
    private static final int GRAPH_EDGES = 250;
    private static final int FIRST_WIRELESS_COMMAND = 768;
    private static final int LAST_WIRELESS_COMMAND = 1023;

    /**
     * What a device is given.
     *
     * @param eui64 its long address; see {@link Address#eui64}
     * @param store keeps the provisioning, and above all the join counter, through a loss of power
     */
    public record Config(
            long eui64, Provisioning provisioning, ChannelMap searchChannels, StateStore store, boolean onBattery) {}

    private final Host host;
    private final LinkLayer link;
    private final Router router;
    private final Joining joining;
    private final DeviceTransport transport;
    private final Services services;
    private final Maintenance maintenance;
    private final DeviceCommands ownCommands;
    private final Leaving leaving;
    private final AfterAck arrivals;
    private @Nullable DeviceApplication application;

    private Runnable burstListener = () -> {};
    private boolean borrowsLinks;

    public DeviceNode(Host host, Transceiver transceiver, Config config) {
        this.host = host;
        Events events = new Events();
        link = new LinkLayer(host, transceiver, config.eui64, DeviceCommands.PACKET_BUFFERS, GRAPH_EDGES, events);
        router = new Router(host, link, MAX_LINKS, this::report);
        joining = new Joining(host, router, config, this::identity, this::restart);
        transport = new DeviceTransport(host, router, events);
        services = new Services(
                host,
                (command, reply) -> request(
                        Address.MANAGER,
                        List.of(command),
                        answer -> reply.accept(
                                answer.flatMap(tpdu -> tpdu.commands().stream().findFirst()))));
        maintenance = new Maintenance(host, router, transport);
        ownCommands = new DeviceCommands(host, router, transceiver, config.onBattery);
        leaving = new Leaving(host, router, joining, this::forgetNetwork);
        arrivals = new AfterAck(host, this::terminate);
        services.addTo(router.commands);
    }

    /** Tells the listener of each burst message that the application hands over, whether or not there is room for it. */
    public void onBurst(Runnable listener) {
        burstListener = listener;
    }

    /** Frames that were malformed, forged or replayed. */
    public long rejectedFrames() {
        return link.rejectedFrames();
    }

    @Override
    public void start(DeviceApplication instrument) {
        application = instrument;
        joining.search();
    }

    @Override
    public boolean isOnline() {
        return joining.mode() == Codes.WirelessMode.OPERATIONAL;
    }

    @Override
    public void rejoin() {
        leaving.announceAndRestart();
    }

    @Override
    public Optional<Command> answerOnMaintenancePort(Command request) {
        return isWireless(request) ? Optional.of(router.commands.execute(request, MAINTENANCE_PORT)) : Optional.empty();
    }

    @Override
    public long networkNs() {
        return link.engine().networkNs();
    }

    @Override
    public Optional<Instant> utc() {
        return ownCommands.timeOfAsnZero().map(zero -> zero.plusNanos(networkNs()));
    }

    @Override
    public void requestService(int id, Codes.Domain domain, Duration period, Consumer<Optional<Duration>> granted) {
        services.request(id, domain, period, granted);
    }

    @Override
    public void deleteService(int id) {
        services.delete(id);
    }

    @Override
    public long nextPublishNs(Duration period) {
        int graphId =
                transport.routeTo(Address.GATEWAY).map(Routes.Route::graphId).orElse(Npdu.NO_GRAPH);
        return router.forwarder
                .justBeforeLinkNs(graphId, period.toNanos())
                .orElse(host.nowNs() + Math.max(1, period.toNanos()));
    }

    @Override
    public boolean publish(Codes.Domain domain, List<Command> responses) {
        Priority priority =
                switch (domain) {
                    case PUBLISH -> Priority.PROCESS_DATA;
                    case EVENT -> Priority.ALARM;
                    case MAINTENANCE, BLOCK_TRANSFER -> Priority.NORMAL;
                };
        if (domain == Codes.Domain.PUBLISH) {
            burstListener.run();
        }
        return isOnline() && transport.report(Address.GATEWAY, responses, priority);
    }

    @Override
    public void request(int peerNickname, List<Command> requests, Consumer<Optional<Tpdu>> reply) {
        transport.request(peerNickname, requests, reply);
    }

    @Override
    public void visit(int nickname, Consumer<Boolean> found) {
        maintenance.visit(nickname, found);
    }

    @Override
    public void endVisit() {
        if (isOnline()) {
            restart();
        }
    }

    private DeviceApplication application() {
        return Objects.requireNonNull(application, "the device has not been started");
    }

    private List<Command> identity() {
        List<Command> answers = new ArrayList<>();
        Stream.of(READ_UNIQUE_ID, READ_LONG_TAG).forEach(type -> application().answer(type.request(), answers::add));
        return answers.stream().filter(Command::succeeded).toList();
    }

    /** While a large network forms, news of neighbours comes in a flood, which must not hold up process data. */
    private boolean report(List<Command> reports) {
        boolean news = reports.getFirst().type() == CommandType.REPORT_SIGNAL_LEVELS;
        return transport.report(Address.MANAGER, reports, news ? Priority.NORMAL : Priority.COMMAND);
    }

    private void restart() {
        leaving.restart();
    }

    private void forgetNetwork(Runnable next) {
        boolean wasOnline = isOnline();

        router.reports.stop();
        services.clear();
        transport.clear();
        next.run();
        maintenance.clear();
        if (wasOnline) {
            application().onOffline();
        }
    }

    private static boolean isWireless(Command request) {
        return request.number() >= FIRST_WIRELESS_COMMAND && request.number() <= LAST_WIRELESS_COMMAND;
    }

    private void terminate(Npdu packet) {
        if (packet.keyKind() == KeyKind.JOIN) {
            joining.openResponse(packet).ifPresent(transport::onJoinResponse);
            if (joining.mode() == Codes.WirelessMode.NEGOTIATING && link.keys().isAdmitted()) {
                joining.onAdmitted();
            }
            return;
        }
        if (!transport.onPacket(packet) || packet.source() != Address.MANAGER) {
            return;
        }
        // A packet that came without a proxy shows that the manager has a way here by the device's own links.
        if (borrowsLinks && packet.proxy() == Npdu.NO_PROXY) {
            borrowsLinks = false;
            link.dropBorrowedLinks();
        }
        if (joining.mode() == Codes.WirelessMode.QUARANTINED && transport.reaches(Address.GATEWAY)) {
            joining.onOperational();
            router.reports.start();
            application().onOnline();
        }
    }

    private final class Events implements LinkListener, DeviceTransport.Owner {
        private final Npdu packet = new Npdu();

        @Override
        public int onData(Dlpdu frame) {
            if (!packet.wrap(frame) || !Forwarder.isAllowed(frame, packet)) {
                return Dlpdu.ACK_ACCEPTED;
            }
            if (link.keys().isMine(packet.destination())) {
                arrivals.hold(frame);
            } else if (link.keys().isAdmitted()
                    && (packet.destination() != Address.BROADCAST || transport.onPacket(packet))) {
                return router.forwarder.forward(frame);
            }
            return Dlpdu.ACK_ACCEPTED;
        }

        @Override
        public void onSynchronized(int advertiser, Advertisement advertisement) {
            if (!maintenance.onSynchronized()) {
                borrowsLinks = true;
                joining.onSynchronized(advertiser, advertisement);
            }
        }

        @Override
        public void onPathDown(int neighbour) {
            report(List.of(Reports.pathDown(neighbour)));
        }

        @Override
        public void onTimeLost() {
            leaving.restartSoon();
        }

        @Override
        public void onUndeliverable(Packet lost) {
            router.forwarder.alarmFor(lost).ifPresent(alarm -> report(List.of(alarm)));
        }

        @Override
        public void execute(Command request, int peer, Consumer<Command> response) {
            if (peer != Address.MANAGER && peer != Address.GATEWAY) {
                maintenance.onHandheldHeard();
            }
            if (isWireless(request)) {
                response.accept(router.commands.execute(request, peer == Address.MANAGER ? MANAGER : ANY_PEER));
            } else {
                application().answer(request, response);
            }
        }

        @Override
        public Tpdu withStatus(Tpdu tpdu) {
            return new Tpdu(
                    tpdu.acknowledged(),
                    tpdu.response(),
                    tpdu.broadcast(),
                    tpdu.sequence(),
                    application().deviceStatus(),
                    application().extendedStatus(),
                    tpdu.commands());
        }

        @Override
        public int joinGraphId() {
            return joining.graphId();
        }
    }
}
