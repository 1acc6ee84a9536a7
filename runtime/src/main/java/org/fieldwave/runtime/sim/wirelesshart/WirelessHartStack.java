package org.fieldwave.runtime.sim.wirelesshart;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.fieldwave.dsp.InputException;
import org.fieldwave.runtime.sim.world.ProtocolStack;
import org.fieldwave.runtime.sim.world.Station;
import org.fieldwave.runtime.sim.world.World;
import org.fieldwave.upper.store.StateStore;
import org.fieldwave.upper.wirelesshart.host.HostInterface;
import org.fieldwave.upper.wirelesshart.host.HostSide;
import org.fieldwave.upper.wirelesshart.manager.ManagerConfig;
import org.fieldwave.upper.wirelesshart.manager.ManagerNode;
import org.fieldwave.upper.wirelesshart.node.AccessPoint;
import org.fieldwave.upper.wirelesshart.node.GatewayNode;

/** Puts a gateway, access points, managers and devices on a scenario's stations. */
public final class WirelessHartStack implements ProtocolStack {
    static final String SENSOR = "sensor";
    static final String ACTUATOR = "actuator";
    static final String ROUTER = "router";

    private static final String GATEWAY = "gateway";
    private static final String ACCESS_POINT = "access-point";
    private static final String MANAGER = "manager";
    private static final String ADAPTER = "adapter";
    private static final String HANDHELD = "handheld";

    /** The greatest age of a packet. */
    private static final long VALUE_LIFETIME_NS = 300_000_000_000L;

    @Override
    public String name() {
        return "wirelesshart";
    }

    @Override
    public List<String> roles() {
        return List.of(GATEWAY, ACCESS_POINT, MANAGER, SENSOR, ACTUATOR, ROUTER, ADAPTER, HANDHELD);
    }

    @Override
    public List<String> scenarios() {
        return List.of("wirelesshart-small", "wirelesshart-bioreactor", "wirelesshart-250", "wirelesshart-services");
    }

    @Override
    public void build(World world) {
        build(new Plant(world));
    }

    void build(Plant plant) {
        World world = plant.world;
        world.ledger().setValueLifetimeNs(VALUE_LIFETIME_NS);
        List<SimulatedDevice> devices = Stream.of(SENSOR, ACTUATOR, ROUTER)
                .flatMap(role -> world.stations(role).stream())
                .map(station -> new SimulatedDevice(plant, station))
                .toList();
        requireInstrumentsUsed(world, devices);
        world.stations(ADAPTER).forEach(station -> SimulatedAdapter.add(plant, station));
        Station gateway = world.only(GATEWAY);
        addGateway(plant, gateway, devices);
        for (Station station : orElse(world.stations(ACCESS_POINT), gateway)) {
            station.onPowerUp(() -> {
                AccessPoint point = new AccessPoint(
                        station, plant.air.newTransceiver(station), Plant.uniqueId(station), plant.backbone);
                plant.backbone.plug(point);
                plant.countRejectedFrames(point::rejectedFrames);
                station.onPowerLoss(() -> plant.backbone.unplug(point));
            });
        }
        addManagers(plant, orElse(world.stations(MANAGER), gateway));
    }

    private static void requireInstrumentsUsed(World world, List<SimulatedDevice> devices) {
        for (String name : world.options().instruments().keySet()) {
            if (devices.stream().noneMatch(device -> device.tag().equalsIgnoreCase(name))) {
                throw new InputException(
                        "the scenario has no sensor, actuator or router called '" + name + "' to put an instrument in");
            }
        }
    }

    /** A gateway has an access point and a manager of its own, unless other nodes take those roles. */
    private static List<Station> orElse(List<Station> stations, Station gateway) {
        return stations.isEmpty() ? List.of(gateway) : stations;
    }

    private static void addGateway(Plant plant, Station station, List<SimulatedDevice> devices) {
        World world = plant.world;
        Map<String, SimulatedDevice> byTag =
                devices.stream().collect(Collectors.toMap(SimulatedDevice::tag, each -> each));
        world.gateway()
                .subscribe(value ->
                        Optional.ofNullable(byTag.get(value.device())).ifPresent(device -> device.onValue(value)));
        HostInterface hosts = new HostInterface(station.name());
        Supplier<StateStore> store = world.newStore(station.name());
        HartIpService.addTo(world, station, hosts);
        Errands.define(plant, station, hosts, world.stations(HANDHELD));
        station.onPowerUp(() -> {
            GatewayNode node = new GatewayNode(station, plant.backbone, world.utc());
            HostSide hostSide = HostSide.start(station, node, world.gateway(), hosts, store.get());
            devices.forEach(device -> device.control(station, node, hostSide));
            plant.countRejectedFrames(node::rejectedPackets);
            world.census().followTimeOf(station, node::networkNs);
            station.onPowerLoss(() -> {
                plant.backbone.unplugGateway();
                hosts.detach();
                world.gateway().sendSetpointsBy((_, _) -> false);
            });
        });
    }

    private static void addManagers(Plant plant, List<Station> stations) {
        World world = plant.world;
        ManagerConfig config = plant.managerConfig(
                world.census().devices().size(),
                world.stations(HANDHELD).stream().map(Plant::uniqueId).collect(Collectors.toSet()));
        Supplier<StateStore> store =
                stations.stream().anyMatch(world::isHere) ? world.newStore("+manager") : StateStore::inMemory;
        List<ManagerNode> running = new ArrayList<>();
        for (Station station : stations) {
            station.onPowerUp(() -> {
                ManagerNode node = new ManagerNode(station, plant.backbone, config, store.get(), world::note);
                running.add(node);
                station.onPowerLoss(() -> {
                    node.stop();
                    running.remove(node);
                });
            });
        }
        BiConsumer<String, ToLongFunction<ManagerNode.Figures>> report = (name, figure) -> world.ledger()
                .addFigure(
                        name,
                        () -> running.stream()
                                .flatMap(node -> node.figures().stream())
                                .mapToLong(figure)
                                .sum());
        report.accept("most_hops", ManagerNode.Figures::mostHops);
        report.accept("with_two_parents", ManagerNode.Figures::withTwoParents);
        report.accept("busiest_node_percent", figures -> Math.round(100 * figures.busiestShare()));
        report.accept("packets_rejected", ManagerNode.Figures::droppedPackets);
    }
}
