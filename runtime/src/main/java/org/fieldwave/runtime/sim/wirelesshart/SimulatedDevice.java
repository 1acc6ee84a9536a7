package org.fieldwave.runtime.sim.wirelesshart;

import java.time.Duration;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.fieldwave.runtime.sim.world.Flow;
import org.fieldwave.runtime.sim.world.Settings;
import org.fieldwave.runtime.sim.world.Station;
import org.fieldwave.upper.gateway.ProcessValue;
import org.fieldwave.upper.wirelesshart.command.Codes;
import org.fieldwave.upper.wirelesshart.device.Instrument;
import org.fieldwave.upper.wirelesshart.host.HostSide;
import org.fieldwave.upper.wirelesshart.node.DeviceNode;
import org.fieldwave.upper.wirelesshart.port.GatewayNetwork;
import org.fieldwave.upper.wirelesshart.service.Variable;

/** A sensor, actuator or plain router. Its primary variable is a ramp, by which its values are counted. */
final class SimulatedDevice {
    private static final long SHORTEST_PERIOD_NS = 250_000_000;
    private static final long DEFAULT_PERIOD_NS = 16_000_000_000L;

    private final Station station;
    private final Flow values;
    private final Flow setpoints;
    private final long setpointPeriodNs;
    private final boolean confirmed;
    /** False if the ramp has given way: to a library user's variables, or to a wave for a trigger to watch. */
    private final boolean counted;

    private long sampledNs = Long.MIN_VALUE;
    private double position;

    SimulatedDevice(Plant plant, Station station) {
        this.station = station;
        values = plant.world.ledger().newFlow(station);
        setpoints = plant.world.ledger().newFlow(station);
        Settings settings = station.settings();
        boolean actuator = station.role().equals(WirelessHartStack.ACTUATOR);
        setpointPeriodNs = actuator ? settings.periodNs("setpoint_period", SHORTEST_PERIOD_NS, 0) : 0;
        confirmed = actuator && settings.flag("confirmed", false);
        Instrument instrument = Instrument.fieldDevice(Plant.uniqueId(station), station.name());
        Optional<Consumer<Instrument>> own =
                Optional.ofNullable(plant.world.options().instruments().get(station.name()));
        counted = own.isEmpty() && settings.choice("trigger", Codes.Trigger.CONTINUOUS) == Codes.Trigger.CONTINUOUS;
        if (own.isPresent()) { // The scenario's settings for the simulated variables are allowed, and overridden.
            Stream.of("period", "unit").forEach(settings::has);
            own.get().accept(instrument);
        } else if (!station.role().equals(WirelessHartStack.ROUTER)) {
            equip(instrument, actuator);
        }
        Supplier<DeviceNode> newNode = plant.deviceNode(station);
        plant.applications.addFieldDevice(station, instrument, () -> {
            DeviceNode node = newNode.get();
            node.onBurst(this::countBurst);
            return node;
        });
    }

    String tag() {
        return station.name();
    }

    void onValue(ProcessValue value) {
        if (counted && value.variable().equals("pv")) {
            values.deliver((int) value.value());
        }
    }

    /** Plays the controller, from the gateway, once there is bandwidth to the device. */
    void control(Station gateway, GatewayNetwork network, HostSide hostSide) {
        if (setpointPeriodNs == 0 || !counted) {
            return;
        }
        long uniqueId = Plant.uniqueId(station);
        gateway.every(
                setpointPeriodNs,
                () -> network.devices().stream()
                        .filter(device -> device.uniqueId() == uniqueId)
                        .forEach(device -> {
                            // Annex C.8: a confirmed setpoint is rare, but must not wait long for a link.
                            network.requestService(
                                    device,
                                    Duration.ofNanos(
                                            confirmed ? Math.min(setpointPeriodNs, 2_000_000_000) : setpointPeriodNs));
                            if (network.hasService(device)) {
                                hostSide.writeSetpoint(device, setpoints.sendSetpoint(), confirmed);
                            }
                        }));
    }

    private void equip(Instrument instrument, boolean actuator) {
        Settings settings = station.settings();
        instrument.measures(
                settings.has("unit")
                        ? settings.parsed("unit", unit -> Variable.of(unit, this::sample))
                        : Variable.of("%", this::sample));
        if (actuator) {
            instrument.takesSetpoint("%", this::onSetpoint).measures(Variable.of("%", () -> position));
        }
        instrument.publishesEvery(Duration.ofNanos(settings.periodNs("period", SHORTEST_PERIOD_NS, DEFAULT_PERIOD_NS)));
    }

    /** A host may read the variable too, so a value counts as sent only when a burst takes it. */
    private double sample() {
        if (!counted) {
            return Applications.wave(station);
        }
        sampledNs = station.nowNs();
        return values.next();
    }

    private void countBurst() {
        if (sampledNs == station.nowNs()) {
            sampledNs = Long.MIN_VALUE;
            values.send();
        }
    }

    private void onSetpoint(double value) {
        position = value;
        if (setpointPeriodNs > 0) {
            setpoints.deliverSetpoint(value);
        }
    }
}
