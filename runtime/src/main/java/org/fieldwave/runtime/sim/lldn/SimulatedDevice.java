package org.fieldwave.runtime.sim.lldn;

import org.fieldwave.mac.lldn.frame.Identity;
import org.fieldwave.mac.lldn.link.Coordinator;
import org.fieldwave.mac.lldn.link.Instrument;
import org.fieldwave.mac.lldn.link.Plan;
import org.fieldwave.mac.node.Host;
import org.fieldwave.runtime.sim.world.Flow;
import org.fieldwave.runtime.sim.world.Settings;
import org.fieldwave.runtime.sim.world.Station;
import org.fieldwave.runtime.sim.world.World;
import org.fieldwave.upper.gateway.ProcessValue;
import org.fieldwave.upper.lldn.Demand;
import org.fieldwave.upper.lldn.ProcessGateway;
import org.fieldwave.upper.lldn.Scaling;

/** A sensor or actuator whose readings, and whose controller's setpoints, are ramps by which they are counted. */
final class SimulatedDevice {
    /** Locally administered. */
    private static final long FIRST_EUI64 = 0x0200_004C_4C00_0000L;

    /** What the ramp needs. */
    private static final int LEAST_VALUE_OCTETS = 2;

    private static final long LONGEST_PERIOD_NS = 60_000_000_000L;
    private static final double LEAST_SCALE = 1e-6;
    private static final double MOST_SCALE = 1e6;
    private static final int MOST_UNIT_CHARACTERS = 16;

    final Station station;
    final Scaling scaling;
    final Demand.Applicant applicant;

    /** 0 if no simulated controller drives it. */
    final long setpointPeriodNs;

    private final Flow readings;
    private final Flow setpoints;

    SimulatedDevice(World world, Station station, Identity.Kind kind, long superframeNs) {
        this.station = station;
        Settings node = station.settings();
        int valueOctets = node.integer("octets", LEAST_VALUE_OCTETS, Identity.MAX_VALUE_OCTETS, LEAST_VALUE_OCTETS);
        int address = station.index() + 1;
        int superframesPerReading = (int) Math.max(1, period(node, "period") / superframeNs);
        applicant = new Demand.Applicant(
                station.name(), new Identity(FIRST_EUI64 + address, valueOctets, kind), address, superframesPerReading);
        scaling = new Scaling(
                node.number("scale", LEAST_SCALE, MOST_SCALE, 1),
                node.number("offset", -MOST_SCALE, MOST_SCALE, 0),
                node.text("unit", ""));
        if (scaling.unit().length() > MOST_UNIT_CHARACTERS) {
            throw node.error("unit", "must have " + MOST_UNIT_CHARACTERS + " characters at most");
        }
        setpointPeriodNs = kind == Identity.Kind.ACTUATOR ? period(node, "setpoint_period") : 0;
        if (setpointPeriodNs > 0 && setpointPeriodNs < 2 * superframeNs) {
            throw node.error(
                    "setpoint_period",
                    "must be at least two superframes: one for the setpoint, and one for its acknowledgement");
        }
        readings = world.ledger().newFlow(station);
        setpoints = world.ledger().newFlow(station);
        world.census().expect(station);
    }

    Instrument instrument() {
        return new Instrument(
                applicant.identity(), applicant.superframesPerReading(), readings::send, this::onSetpoint);
    }

    void onValue(ProcessValue value) {
        if (value.variable().equals(ProcessGateway.READING)) {
            readings.deliver((int) Math.round((value.value() - scaling.offset()) / scaling.perCount()));
        }
    }

    /** Plays the controller, from the gateway's station. */
    void control(Host gatewayHost, Coordinator coordinator, Plan.Entry entry) {
        if (setpointPeriodNs > 0) {
            gatewayHost.every(setpointPeriodNs, () -> {
                if (coordinator.reaches(entry)) {
                    coordinator.sendSetpoint(entry, setpoints.send());
                }
            });
        }
    }

    private void onSetpoint(long counts) {
        if (setpointPeriodNs > 0) {
            setpoints.deliver((int) counts);
        }
    }

    private static long period(Settings node, String key) {
        long ns = node.durationNs(key, 0);
        if (ns > LONGEST_PERIOD_NS) {
            throw node.error(key, "must be a minute at most");
        }
        return ns;
    }
}
