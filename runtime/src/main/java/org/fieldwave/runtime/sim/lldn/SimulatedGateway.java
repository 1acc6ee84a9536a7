package org.fieldwave.runtime.sim.lldn;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.function.Function;
import org.fieldwave.mac.lldn.frame.Mode;
import org.fieldwave.mac.lldn.link.Coordinator;
import org.fieldwave.mac.lldn.link.Device;
import org.fieldwave.mac.lldn.link.GatewayListener;
import org.fieldwave.mac.lldn.link.Plan;
import org.fieldwave.runtime.sim.world.Station;
import org.fieldwave.runtime.sim.world.World;
import org.fieldwave.upper.gateway.ProcessValue;
import org.fieldwave.upper.lldn.ProcessGateway;
import org.jspecify.annotations.Nullable;

/** The gateway's station, and the host behind it. */
final class SimulatedGateway {
    private final World world;
    private final Station station;
    private final Plan plan;
    private final Map<String, SimulatedDevice> devices = new HashMap<>();
    private @Nullable Coordinator running;

    SimulatedGateway(World world, Station station, Plan plan, List<SimulatedDevice> all) {
        this.world = world;
        this.station = station;
        this.plan = plan;
        all.forEach(device -> devices.put(device.station.name(), device));
    }

    /** Builds the gateway, given how to build its link layer. */
    void powerUp(Function<GatewayListener, Coordinator> linkLayer) {
        ProcessGateway gateway =
                new ProcessGateway(station, plan, name -> device(name).scaling, world.gateway(), world::note);
        Coordinator coordinator = linkLayer.apply(gateway);
        running = coordinator;
        world.gateway()
                .sendSetpointsBy(
                        (name, value) -> !hasController(name) && gateway.writeSetpoint(coordinator, name, value));
        plan.entries().forEach(entry -> device(entry.name()).control(station, coordinator, entry));
        // Beacons carry no time, so each device's error is reckoned against the superframe: see syncErrorNs.
        world.census().followTimeOf(station, () -> 0);
        station.onPowerLoss(() -> {
            running = null;
            world.gateway().sendSetpointsBy((_, _) -> false);
        });
        coordinator.start();
    }

    void onValue(ProcessValue value) {
        device(value.device()).onValue(value);
    }

    void request(Mode mode) {
        if (running != null) {
            running.request(mode);
        }
    }

    /** How far the device's idea of the superframe is from the gateway's, while both are online. */
    long syncErrorNs(Device device) {
        OptionalLong reference = running == null ? OptionalLong.empty() : running.sinceBeaconNs();
        OptionalLong own = device.sinceBeaconNs();
        if (reference.isEmpty() || own.isEmpty()) {
            return 0;
        }
        long halfNs = plan.periodNs() / 2;
        return Math.floorMod(own.getAsLong() - reference.getAsLong() + halfNs, plan.periodNs()) - halfNs;
    }

    private boolean hasController(String name) {
        return world.find(name)
                .map(found -> devices.get(found.name()))
                .filter(device -> device.setpointPeriodNs > 0)
                .isPresent();
    }

    private SimulatedDevice device(String name) {
        return Objects.requireNonNull(devices.get(name));
    }
}
