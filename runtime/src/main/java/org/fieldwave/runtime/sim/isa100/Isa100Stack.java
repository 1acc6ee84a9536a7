package org.fieldwave.runtime.sim.isa100;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.fieldwave.dsp.InputException;
import org.fieldwave.mac.isa100.link.Event;
import org.fieldwave.mac.node.Counts;
import org.fieldwave.runtime.sim.air.Air;
import org.fieldwave.runtime.sim.world.ProtocolStack;
import org.fieldwave.runtime.sim.world.Station;
import org.fieldwave.runtime.sim.world.World;
import org.fieldwave.upper.isa100.manager.Provisioner;
import org.fieldwave.upper.isa100.manager.SubnetPlan;
import org.fieldwave.upper.isa100.manager.SystemManager;
import org.fieldwave.upper.isa100.node.Backbone;
import org.fieldwave.upper.isa100.node.BackboneRouter;
import org.fieldwave.upper.isa100.node.NodeContext;

/** Puts a gateway with its system manager, backbone routers, field devices and provisioners on a scenario's stations. */
public final class Isa100Stack implements ProtocolStack {
    static final String ROUTER = "router";
    static final String IO = "io";
    static final String PROVISIONER = "provisioner";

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
        return List.of(GATEWAY, BACKBONE_ROUTER, ROUTER, IO, PROVISIONER);
    }

    @Override
    public List<String> scenarios() {
        return List.of("isa100-chain", "isa100-mesh", "isa100-provisioning");
    }

    @Override
    public void build(World world) {
        build(world, Air.of(world));
    }

    void build(World world, Air air) {
        SubnetSettings subnet = new SubnetSettings(world);
        air.useOnly(subnet.channels());
        Counts<Event> counters = new Counts<>(Event.class);
        world.ledger().addFigures(counters);
        world.ledger().setValueLifetimeNs(VALUE_LIFETIME_NS);

        ProvisioningSettings provisioning = new ProvisioningSettings(world, subnet);
        Map<String, SimulatedDevice> devices = new LinkedHashMap<>();
        Backbone backbone = new Backbone();
        for (Station station : world.stations()) {
            long eui64 = subnet.eui64(station);
            Supplier<NodeContext> context = () -> new NodeContext(
                    station, air.newTransceiver(station), subnet.link, subnet.plan.reportPeriodNs(), counters);
            Consumer<Backbone> startRouter = wire -> BackboneRouter.start(context.get(), eui64, station.name(), wire);
            if (isFieldDevice(station)) {
                devices.put(
                        station.name(),
                        new SimulatedDevice(world, station, eui64, provisioning.objectOf(station), context));
            } else if (station.role().equals(PROVISIONER)) {
                Provisioner.Plan plan = provisioning.planOf(station);
                station.onPowerUp(() -> startRouter.accept(
                        Backbone.to(new Provisioner(station, world.utc(), plan, counters, world::note))));
            } else if (hasRadio(world, station)) {
                station.onPowerUp(() -> startRouter.accept(backbone));
            }
        }
        addGateway(world, subnet.plan, backbone, counters, devices);
        refuseOverload(world, subnet.plan, devices.values());
        defineClockShift(world, devices);
    }

    static boolean isFieldDevice(Station station) {
        return station.role().equals(ROUTER) || station.role().equals(IO);
    }

    /** A live run has one radio. If it holds a backbone router, that has it, and the gateway's own router stays off. */
    private static boolean hasRadio(World world, Station station) {
        if (!world.isLive()) {
            return true;
        }
        Station gateway = world.only(GATEWAY);
        if (station.equals(gateway)) {
            return world.stations(BACKBONE_ROUTER).stream().noneMatch(world::isHere);
        }
        if (world.isHere(station) && !world.isHere(gateway)) {
            throw new InputException(station.name() + " is wired to the gateway, so they must be in one run: --node "
                    + gateway.name() + "," + station.name());
        }
        return true;
    }

    private static void defineClockShift(World world, Map<String, SimulatedDevice> devices) {
        world.defineAction("shift-clock", event -> {
            SimulatedDevice device = devices.get(world.station(event, "node").name());
            if (device == null) {
                throw event.error("node", "must be a field device: the backbone has its time by wire");
            }
            long aheadNs = Math.round(1e6 * event.number("by_ms", -MOST_CLOCK_SHIFT_MS, MOST_CLOCK_SHIFT_MS));
            return () -> device.shiftClock(aheadNs);
        });
    }

    private static void addGateway(
            World world,
            SubnetPlan plan,
            Backbone backbone,
            Counts<Event> counters,
            Map<String, SimulatedDevice> devices) {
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
