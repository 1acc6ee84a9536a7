package org.fieldwave.runtime.sim.isa100;

import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.fieldwave.mac.node.Host;
import org.fieldwave.runtime.sim.world.Flow;
import org.fieldwave.runtime.sim.world.Settings;
import org.fieldwave.runtime.sim.world.Station;
import org.fieldwave.runtime.sim.world.World;
import org.fieldwave.upper.gateway.ProcessValue;
import org.fieldwave.upper.isa100.manager.ProcessGateway;
import org.fieldwave.upper.isa100.node.FieldDevice;
import org.fieldwave.upper.isa100.node.Instrument;
import org.fieldwave.upper.isa100.node.Nameplate;
import org.fieldwave.upper.isa100.node.NodeContext;
import org.fieldwave.upper.isa100.node.ProvisioningObject;
import org.jspecify.annotations.Nullable;

/** A field device whose measurement is a ramp, by which its values are counted. */
final class SimulatedDevice {
    private static final long SHORTEST_PERIOD_NS = 100_000_000;
    private static final long LONGEST_PERIOD_NS = 86_400_000_000_000L;
    private static final long DEFAULT_PERIOD_NS = 10_000_000_000L;
    private static final int MOST_UNIT_CHARACTERS = 16;

    private enum Scan {
        PASSIVE,
        ACTIVE
    }

    private final Station station;
    private final Flow values;
    private final Flow setpoints;
    private final Instrument instrument;
    private @Nullable FieldDevice running;

    SimulatedDevice(
            World world,
            Station station,
            long eui64,
            Supplier<ProvisioningObject> provisioning,
            Supplier<NodeContext> context) {
        this.station = station;
        values = world.ledger().newFlow(station);
        setpoints = world.ledger().newFlow(station);
        Settings node = station.settings();
        boolean routes = station.role().equals(Isa100Stack.ROUTER);
        instrument = readInstrument(node, routes);
        Nameplate nameplate =
                new Nameplate(eui64, station.name(), routes, node.choice("scan", Scan.PASSIVE) == Scan.ACTIVE);
        world.census().expect(station);
        station.onPowerUp(() -> {
            FieldDevice device = new FieldDevice(context.get(), nameplate, provisioning.get(), instrument);
            running = device;
            world.census().follow(station, device::isJoined, device::taiNs);
        });
    }

    /** A router publishes only if it is given a period. */
    private Instrument readInstrument(Settings node, boolean routes) {
        String unit = node.text("unit", "%");
        if (unit.length() > MOST_UNIT_CHARACTERS) {
            throw node.error("unit", "must have " + MOST_UNIT_CHARACTERS + " characters at most");
        }
        long setpointPeriodNs = period(node, "setpoint_period", 0);
        boolean hasOutput = node.flag("output", false) || setpointPeriodNs > 0;
        return new Instrument(
                unit,
                period(node, "period", routes ? 0 : DEFAULT_PERIOD_NS),
                values::send,
                setpointPeriodNs,
                hasOutput ? Optional.of(this::onSetpoint) : Optional.empty(),
                node.flag("downlink_graph", hasOutput));
    }

    private static long period(Settings node, String key, long otherwiseNs) {
        long ns = node.periodNs(key, SHORTEST_PERIOD_NS, otherwiseNs);
        if (ns > LONGEST_PERIOD_NS) {
            throw node.error(key, "must be a day at most");
        }
        return ns;
    }

    /** Publications, and the answers to setpoints. */
    double packetsPerSecond() {
        return Stream.of(instrument.publishPeriodNs(), instrument.setpointPeriodNs())
                .filter(ns -> ns > 0)
                .mapToDouble(ns -> 1e9 / ns)
                .sum();
    }

    void onValue(ProcessValue value) {
        if (value.variable().equals("pv")) {
            values.deliver((int) value.value());
        }
    }

    void shiftClock(long aheadNs) {
        if (running != null && station.isOn()) {
            running.shiftClock(aheadNs);
        }
    }

    /** Plays the controller, from the gateway's station. */
    void control(Host gatewayHost, ProcessGateway gateway) {
        if (instrument.setpointPeriodNs() > 0) {
            gatewayHost.every(instrument.setpointPeriodNs(), () -> {
                if (gateway.takesSetpoint(station.name())) {
                    gateway.writeSetpoint(station.name(), setpoints.sendSetpoint());
                }
            });
        }
    }

    private void onSetpoint(double value) {
        if (instrument.setpointPeriodNs() > 0) {
            setpoints.deliverSetpoint(value);
        }
    }
}
