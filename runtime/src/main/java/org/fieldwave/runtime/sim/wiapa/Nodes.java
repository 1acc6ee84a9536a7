package org.fieldwave.runtime.sim.wiapa;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.fieldwave.mac.node.Counts;
import org.fieldwave.mac.wiapa.link.LinkEvent;
import org.fieldwave.runtime.sim.air.Air;
import org.fieldwave.runtime.sim.world.Station;
import org.fieldwave.runtime.sim.world.World;
import org.fieldwave.upper.store.StateStore;
import org.fieldwave.upper.wiapa.manager.GatewayDevice;
import org.fieldwave.upper.wiapa.manager.Observer;
import org.fieldwave.upper.wiapa.node.Device;
import org.fieldwave.upper.wiapa.node.DeviceSpec;
import org.fieldwave.upper.wiapa.node.Layers;
import org.fieldwave.upper.wiapa.node.Maintenance;
import org.jspecify.annotations.Nullable;

/** The nodes of a scenario: how each is built at power-up, and which ones have power now. */
final class Nodes implements Observer {
    private final World world;
    private final NetworkSettings network;
    private final Plant plant;
    private final Air air;
    private final Counts<LinkEvent> linkCounters = new Counts<>(LinkEvent.class);
    private final Counts<Figure> figures = new Counts<>(Figure.class);
    private final Map<Station, Layers> powered = new HashMap<>();
    private final Map<Station, Device> devices = new HashMap<>();
    private @Nullable GatewayDevice gateway;
    private long foundedNs;

    Nodes(World world, NetworkSettings network, Plant plant, Air air) {
        this.world = world;
        this.network = network;
        this.plant = plant;
        this.air = air;
    }

    /** Gives each station its boot action, and the summary its figures. */
    void install() {
        Station station = world.only(Plant.GATEWAY);
        onPowerUp(station, layers -> startGateway(station, layers));
        plant.specs().forEach((each, spec) -> {
            world.census().expect(each);
            onPowerUp(each, layers -> startDevice(each, layers, spec));
        });
        world.gateway().sendSetpointsBy((tag, value) -> gateway != null && gateway.writeSetpoint(tag, value));
        // A value lives once on its way to the head, and once more in an aggregate.
        world.ledger().setValueLifetimeNs(9 * network.profile().lifetimeNs() / 4);
        world.ledger().addFigures(figures);
        world.ledger().addFigures(linkCounters);
    }

    Optional<GatewayDevice> gateway() {
        return Optional.ofNullable(gateway);
    }

    Optional<Device> device(Station station) {
        return Optional.ofNullable(devices.get(station));
    }

    Optional<Maintenance> maintenanceFrom(Station station) {
        return Optional.ofNullable(powered.get(station)).map(layers -> new Maintenance(layers.endpoint(), this::note));
    }

    private void onPowerUp(Station station, Consumer<Layers> start) {
        Supplier<StateStore> store = world.newStore(station.name());
        station.onPowerUp(() -> {
            Layers layers = Layers.of(
                    station,
                    air.newTransceiver(station),
                    network.profile(),
                    Plant.eui64Of(station),
                    store.get(),
                    linkCounters);
            powered.put(station, layers);
            station.onPowerLoss(() -> powered.remove(station));
            start.accept(layers);
        });
    }

    private void startDevice(Station station, Layers layers, DeviceSpec spec) {
        Device device = new Device(layers, spec);
        devices.put(station, device);
        station.onPowerLoss(() -> devices.remove(station));
        // After the gateway restarts, a device is for a while still in the network that has ended.
        BooleanSupplier joined = () ->
                device.isOperational() && device.joinedNs() >= station.crystal().localNs(foundedNs);
        world.census().follow(station, joined, layers.link()::networkNs);
    }

    private void startGateway(Station station, Layers layers) {
        GatewayDevice started = new GatewayDevice(layers, plant.gatewaySpec(), world.gateway(), this);
        gateway = started;
        foundedNs = world.loop().nowNs();
        station.onPowerLoss(() -> gateway = null);
        world.census().followTimeOf(station, layers.link()::networkNs);
        // Of a device on another radio, only the manager can tell.
        plant.specs().keySet().stream()
                .filter(device -> !world.isHere(device))
                .forEach(device -> world.census()
                        .follow(device, () -> started.hasAdmitted(device.name()), layers.link()::networkNs));
        for (Plant.Setpoints ramp : plant.setpoints()) {
            station.every(ramp.periodNs(), () -> {
                if (started.hasOutput(ramp.tag())) {
                    started.writeSetpoint(ramp.tag(), ramp.flow().sendSetpoint());
                }
            });
        }
    }

    @Override
    public void onValue(String tag, int object, double value) {
        plant.deliver(tag, object, value);
    }

    @Override
    public void count(Figure figure, int amount) {
        figures.add(figure, amount);
    }

    @Override
    public void note(String line) {
        world.note(line);
    }
}
