package org.fieldwave.runtime.sim.lldn;

import java.util.List;
import java.util.stream.Stream;
import org.fieldwave.mac.dissect.Fields;
import org.fieldwave.mac.lldn.frame.Identity;
import org.fieldwave.mac.lldn.frame.Mode;
import org.fieldwave.mac.lldn.link.Coordinator;
import org.fieldwave.mac.lldn.link.Device;
import org.fieldwave.mac.lldn.link.Plan;
import org.fieldwave.mac.lldn.link.Provisioning;
import org.fieldwave.mac.lldn.link.Trouble;
import org.fieldwave.mac.node.Counts;
import org.fieldwave.runtime.sim.air.Air;
import org.fieldwave.runtime.sim.world.ProtocolStack;
import org.fieldwave.runtime.sim.world.Station;
import org.fieldwave.runtime.sim.world.World;
import org.fieldwave.upper.lldn.Demand;

/** Puts a gateway, sensors and actuators on a scenario's stations. */
public final class LldnStack implements ProtocolStack {
    private static final String GATEWAY = "gateway";
    private static final String SENSOR = "sensor";
    private static final String ACTUATOR = "actuator";

    /** A value is repeated only until the next one takes its place; an actuator's slot may then be taken for a while. */
    private static final int SPARE_SUPERFRAMES = 10;

    @Override
    public String name() {
        return "lldn";
    }

    @Override
    public List<String> roles() {
        return List.of(GATEWAY, SENSOR, ACTUATOR);
    }

    @Override
    public List<String> scenarios() {
        return List.of("lldn-20", "lldn-cell");
    }

    @Override
    public void build(World world) {
        Air air = Air.of(world);
        Station hub = world.only(GATEWAY);
        NetworkSettings network = new NetworkSettings(world);
        List<SimulatedDevice> devices = world.stations().stream()
                .filter(station -> !station.role().equals(GATEWAY))
                .map(station -> new SimulatedDevice(
                        world,
                        station,
                        station.role().equals(SENSOR) ? Identity.Kind.SENSOR : Identity.Kind.ACTUATOR,
                        network.periodNs()))
                .toList();
        List<Demand> demands = Demands.read(network, devices);
        if (demands.isEmpty()) {
            throw world.scenario().error("node", "there must be a planned sensor or actuator");
        }
        Plan plan = network.plan(demands);
        if (world.isLive() && world.isHere(hub) && network.channels.size() > 1) {
            throw network.table.error(
                    "channels", "on a radio a gateway serves one channel; run a scenario, with a radio, for each");
        }
        air.useOnly(Stream.concat(network.channels.stream(), network.scanChannels.stream())
                .toList());
        Provisioning provisioning = network.provisioning(devices.size());
        Air.warnOfShortTurnaround(world, provisioning.management().turnaroundNs(), "lldn.on_radio.turnaround");
        Counts<Trouble> troubles = new Counts<>(Trouble.class);
        world.ledger().addFigures(troubles);
        if (world.options().stateFolder().isPresent()) {
            world.options().notes().accept("--state is not used: LLDN's nodes keep nothing through a loss of power");
        }
        world.ledger().setValueLifetimeNs(longestPeriodNs(devices, plan) + SPARE_SUPERFRAMES * plan.periodNs());

        SimulatedGateway gateway = new SimulatedGateway(world, hub, plan, devices);
        world.gateway().subscribe(gateway::onValue);
        hub.onPowerUp(() -> gateway.powerUp(listener -> new Coordinator(
                hub, () -> air.newTransceiver(hub), provisioning, plan, network.rediscoveryNs, listener, troubles)));
        for (SimulatedDevice each : devices) {
            each.station.onPowerUp(() -> {
                Device device = new Device(
                        each.station, air.newTransceiver(each.station), provisioning, each.instrument(), troubles);
                world.census().follow(each.station, device::isJoined, () -> gateway.syncErrorNs(device));
                device.start();
            });
        }
        for (Mode mode : List.of(Mode.DISCOVERY, Mode.CONFIGURATION, Mode.RESET)) {
            world.defineAction(Fields.label(mode), _ -> () -> gateway.request(mode));
        }
    }

    private static long longestPeriodNs(List<SimulatedDevice> devices, Plan plan) {
        return devices.stream()
                .mapToLong(device ->
                        Math.max(device.setpointPeriodNs, device.applicant.superframesPerReading() * plan.periodNs()))
                .max()
                .orElseThrow();
    }
}
