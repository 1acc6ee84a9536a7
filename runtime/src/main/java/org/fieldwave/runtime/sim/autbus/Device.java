package org.fieldwave.runtime.sim.autbus;

import java.net.InetAddress;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import org.fieldwave.mac.autbus.clock.ClockInterrupt;
import org.fieldwave.mac.autbus.frame.ServiceType;
import org.fieldwave.mac.autbus.link.BusNode;
import org.fieldwave.mac.autbus.link.BusPort;
import org.fieldwave.mac.autbus.link.LinkObserver;
import org.fieldwave.mac.autbus.link.ManagementNode;
import org.fieldwave.mac.autbus.link.NodeSetup;
import org.fieldwave.mac.autbus.link.TerminalNode;
import org.fieldwave.mac.autbus.manager.BusPlan;
import org.fieldwave.mac.autbus.table.ErrorCounters;
import org.fieldwave.mac.autbus.table.Limit;
import org.fieldwave.mac.autbus.table.Limits;
import org.fieldwave.runtime.sim.autbus.wire.Backbone;
import org.fieldwave.runtime.sim.world.Position;
import org.fieldwave.runtime.sim.world.Settings;
import org.fieldwave.runtime.sim.world.Station;
import org.fieldwave.runtime.sim.world.World;
import org.fieldwave.upper.autbus.layer.ApplicationLayer;
import org.fieldwave.upper.autbus.layer.EthernetBridge;
import org.fieldwave.upper.autbus.message.IpEntry;
import org.fieldwave.upper.autbus.message.NetworkId;
import org.jspecify.annotations.Nullable;

/** One station as an AUTBUS device: what it keeps through a loss of power, and the layers that it builds at each start. */
final class Device {
    /** Locally administered; the station's number follows. */
    private static final long FIRST_MAC = 0x02_00_00_00_00_01L;

    private static final int MAX_QUEUE_DEPTH = 4096;

    private enum Access {
        INITIAL,
        RANDOM
    }

    private final World world;
    private final Station station;
    private final NodeSetup setup;
    private final IpEntry identity;
    private final double metres;
    private final boolean stranger;
    private final long epochNs;
    private final List<Consumer<ApplicationLayer>> bootActions = new ArrayList<>();
    private final List<Consumer<byte[]>> ethernetPorts = new ArrayList<>();
    private @Nullable ApplicationLayer application;
    private @Nullable EthernetBridge bridge;

    Device(World world, Station station, Settings bus) {
        this.world = world;
        this.station = station;
        epochNs = Instant.EPOCH.until(world.utc(), ChronoUnit.NANOS);
        Settings own = station.settings();
        setup = new NodeSetup(
                FIRST_MAC + station.index(), readLimits(bus.table("limits")), new ErrorCounters(), readDepths(bus));
        metres = station.position().map(Position::x).orElse(0.0);
        if (metres < 0 || metres > Backbone.MAX_METRES) {
            throw own.error("position", "must be [metres along the cable], from 0 to " + (int) Backbone.MAX_METRES);
        }
        stranger = !manages() && own.choice("access", Access.INITIAL) == Access.RANDOM;
        int domain =
                manages() ? NetworkId.NO_DOMAIN : own.integer("domain", NetworkId.NO_DOMAIN, NetworkId.LAST_DOMAIN, 1);
        IpEntry entry = IpEntry.none(new NetworkId(domain, station.index() + 1, 0), setup.mac());
        for (String address : own.texts("ip")) {
            entry = withAddress(own, entry, address);
        }
        identity = entry;
        if (!manages()) {
            world.census().expect(station);
        }
    }

    Station station() {
        return station;
    }

    boolean manages() {
        return station.role().equals(AutbusStack.MANAGER);
    }

    boolean isHere() {
        return world.isHere(station);
    }

    boolean isStranger() {
        return stranger;
    }

    double metres() {
        return metres;
    }

    long mac() {
        return setup.mac();
    }

    /** Its NETWORKID as it is now. */
    NetworkId id() {
        return application == null ? identity.id() : application.addressing().id();
    }

    ErrorCounters errors() {
        return setup.errors();
    }

    /** Its layers, while it has power. */
    Optional<ApplicationLayer> running() {
        return Optional.ofNullable(application);
    }

    Optional<ApplicationLayer> joined() {
        return running().filter(layers -> layers.link().isJoined());
    }

    /** Whether others can find it by its id. Of one that runs elsewhere, that is taken for granted. */
    boolean isReady() {
        return !isHere()
                || joined().filter(layers -> layers.addressing().isRegistered()).isPresent();
    }

    /** Runs the action on the fresh layers of each start. */
    void onBoot(Consumer<ApplicationLayer> action) {
        bootActions.add(action);
    }

    /** Runs the action before each frame while the device is joined. */
    void onFrame(Consumer<ApplicationLayer> action) {
        onBoot(layers -> layers.link().observe(new LinkObserver() {
            @Override
            public void onFrame() {
                action.accept(layers);
            }
        }));
    }

    void onEthernet(Consumer<byte[]> port) {
        ethernetPorts.add(port);
    }

    /** Its Ethernet port, while it has power. */
    EthernetBridge bridge() {
        return Objects.requireNonNull(bridge);
    }

    void note(String line) {
        world.note(station.name() + ": " + line);
    }

    void boot(BusPort port, BusPlan plan) {
        BusNode link = manages()
                ? new ManagementNode(station, port, setup, plan, epochNs)
                : new TerminalNode(station, port, setup);
        ApplicationLayer layers = new ApplicationLayer(link, identity, this::note);
        application = layers;
        bridge = new EthernetBridge(layers, frame -> ethernetPorts.forEach(each -> each.accept(frame)));
        station.onPowerLoss(() -> application = null);
        if (!manages()) {
            world.census().follow(station, link::isJoined, link::timeNs);
        }
        link.observe(new Reporter(link));
        bootActions.forEach(action -> action.accept(layers));
        link.start();
    }

    private static Limits readLimits(Settings table) {
        Limits limits = new Limits();
        for (Limit limit : Limit.values()) {
            int max = (int) Math.min(Integer.MAX_VALUE, limit.max());
            limits.set(limit, table.integer(limit.name().toLowerCase(Locale.ROOT), 0, max, (int) limits.get(limit)));
        }
        return limits;
    }

    private static List<Integer> readDepths(Settings bus) {
        List<Integer> depths = bus.integers("queue_depths", 1, MAX_QUEUE_DEPTH);
        if (bus.has("queue_depths") && depths.size() != ServiceType.QUEUES) {
            throw bus.error("queue_depths", "must list the depths of all " + ServiceType.QUEUES + " queues");
        }
        return depths.isEmpty() ? NodeSetup.DEFAULT_DEPTHS : depths;
    }

    private static IpEntry withAddress(Settings own, IpEntry entry, String text) {
        String[] parts = text.strip().split("/", -1);
        try {
            InetAddress address = InetAddress.ofLiteral(parts[0]);
            int prefix = parts.length == 2 ? Integer.parseInt(parts[1]) : -1;
            if (prefix >= 0 && prefix <= address.getAddress().length * Byte.SIZE) {
                return entry.with(address, prefix);
            }
        } catch (IllegalArgumentException e) {
            throw own.error("ip", "'" + text + "' is not an address such as 192.0.2.1/24 or fd00::1/64");
        }
        throw own.error("ip", "'" + text + "' needs the length of its prefix, as in 192.0.2.1/24 or fd00::1/64");
    }

    /** Tells the census and the user what becomes of the node. */
    private final class Reporter implements LinkObserver {
        private final BusNode link;

        Reporter(BusNode link) {
            this.link = link;
        }

        @Override
        public void onJoined() {
            if (manages()) {
                world.census().followTimeOf(station, () -> epochNs + station.nowNs());
                // Just as a frame begins, the clocks have gone longest without a correction.
                link.interrupt(
                        ClockInterrupt.Unit.CYCLE,
                        ClockInterrupt.ENDLESS,
                        _ -> world.census().look());
            }
            world.census().look();
        }

        @Override
        public void onLog(String line) {
            note(line);
        }
    }
}
