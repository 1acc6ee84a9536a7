package org.fieldwave.runtime.sim.isa100;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import org.fieldwave.mac.isa100.link.Counters;
import org.fieldwave.runtime.sim.air.Air;
import org.fieldwave.runtime.sim.world.ProtocolStack;
import org.fieldwave.runtime.sim.world.Station;
import org.fieldwave.runtime.sim.world.World;
import org.fieldwave.upper.isa100.manager.SubnetPlan;
import org.fieldwave.upper.isa100.manager.SystemManager;
import org.fieldwave.upper.isa100.node.Backbone;
import org.fieldwave.upper.isa100.node.BackboneRouter;
import org.fieldwave.upper.isa100.node.NodeContext;

/** Puts a gateway with its system manager, backbone routers and field devices on a scenario's stations. */
public final class Isa100Stack implements ProtocolStack {
    static final String ROUTER = "router";
    static final String IO = "io";

    private static final String GATEWAY = "gateway";
    private static final String BACKBONE_ROUTER = "backbone-router";

    /** A setpoint may be repeated for minutes. A publication is too old to open after one. */
    private static final long VALUE_LIFETIME_NS = 180_000_000_000L;

    private static final double MOST_CLOCK_SHIFT_MS = 10_000;

    @Override
    public String name() {
        return "isa100";
    }

    @Override
    public List<String> roles() {
        return List.of(GATEWAY, BACKBONE_ROUTER, ROUTER, IO);
    }

    @Override
    public List<String> scenarios() {
        return List.of("isa100-chain", "isa100-mesh");
    }

    @Override
    public void build(World world) {
        build(world, Air.of(world));
    }

    void build(World world, Air air) {
        SubnetSettings subnet = new SubnetSettings(world);
        air.useOnly(subnet.channels());
        Counters counters = new Counters();
        for (Counters.Event event : Counters.Event.values()) {
            world.ledger().addFigure(event.name().toLowerCase(Locale.ROOT), () -> counters.get(event));
        }
        world.ledger().setValueLifetimeNs(VALUE_LIFETIME_NS);
        Function<Station, NodeContext> context = station -> new NodeContext(
                station, air.newTransceiver(station), subnet.link, subnet.plan.reportPeriodNs(), counters);

        Map<String, SimulatedDevice> devices = new LinkedHashMap<>();
        Backbone backbone = new Backbone();
        for (Station station : world.stations()) {
            if (station.role().equals(ROUTER) || station.role().equals(IO)) {
                devices.put(station.name(), new SimulatedDevice(world, station, subnet, () -> context.apply(station)));
            } else {
                requireWire(world, station);
                station.onPowerUp(() ->
                        BackboneRouter.start(context.apply(station), subnet.eui64(station), station.name(), backbone));
            }
        }
        addGateway(world, subnet.plan, backbone, counters, devices);
        refuseOverload(world, subnet.plan, devices.values());
        world.defineAction("shift-clock", event -> {
            SimulatedDevice device = devices.get(world.station(event, "node").name());
            if (device == null) {
                throw event.error("node", "must be a field device: the backbone has its time by wire");
            }
            long aheadNs = Math.round(1e6 * event.number("by_ms", -MOST_CLOCK_SHIFT_MS, MOST_CLOCK_SHIFT_MS));
            return () -> device.shiftClock(aheadNs);
        });
    }

    private static void requireWire(World world, Station station) {
        if (world.isLive() && world.isHere(station) && station.role().equals(BACKBONE_ROUTER)) {
            throw station.settings()
                    .error(
                            "role",
                            "a backbone router's wire to the gateway is only simulated; on a radio, make this node a router");
        }
    }

    private static void addGateway(
            World world, SubnetPlan plan, Backbone backbone, Counters counters, Map<String, SimulatedDevice> devices) {
        Station station = world.only(GATEWAY);
        AtomicReference<Optional<SystemManager>> running = new AtomicReference<>(Optional.empty());
        world.gateway()
                .subscribe(value ->
                        Optional.ofNullable(devices.get(value.device())).ifPresent(device -> device.onValue(value)));
        station.onPowerUp(() -> {
            SystemManager manager =
                    new SystemManager(station, world.utc(), plan, world.gateway(), counters, world::note);
            running.set(Optional.of(manager));
            backbone.plug(manager);
            devices.values().forEach(device -> device.control(station, manager.gateway()));
            world.census().followTimeOf(station, manager::taiNs);
            station.onPowerLoss(() -> {
                running.set(Optional.empty());
                backbone.unplug();
                world.gateway().sendSetpointsBy((_, _) -> false);
            });
        });
        world.defineAction("flush-candidates", event -> {
            String tag = world.station(event, "node").name();
            return () -> running.get().ifPresent(manager -> manager.flushCandidates(tag));
        });
    }

    /** Whatever the mesh, every packet must pass a backbone router. */
    private static void refuseOverload(World world, SubnetPlan plan, Collection<SimulatedDevice> devices) {
        double offered =
                devices.stream().mapToDouble(SimulatedDevice::packetsPerSecond).sum();
        double capacity = plan.packetsPerSecondOfOneRouter()
                * (1 + world.stations(BACKBONE_ROUTER).size());
        if (offered > capacity) {
            throw world.scenario()
                    .error(
                            "node",
                            String.format(
                                    Locale.ROOT,
                                    "the devices send %.1f packets a second, and the backbone routers can take %.1f; lengthen the periods, or add a node with the role '%s'",
                                    offered,
                                    capacity,
                                    BACKBONE_ROUTER));
        }
    }
}
