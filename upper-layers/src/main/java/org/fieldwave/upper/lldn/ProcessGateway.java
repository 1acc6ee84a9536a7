package org.fieldwave.upper.lldn;

import java.util.OptionalLong;
import java.util.function.Consumer;
import java.util.function.Function;
import org.fieldwave.mac.dissect.Fields;
import org.fieldwave.mac.lldn.frame.Identity;
import org.fieldwave.mac.lldn.frame.Mode;
import org.fieldwave.mac.lldn.link.Coordinator;
import org.fieldwave.mac.lldn.link.GatewayListener;
import org.fieldwave.mac.lldn.link.Plan;
import org.fieldwave.mac.node.Host;
import org.fieldwave.upper.gateway.ProcessValue;
import org.fieldwave.upper.gateway.ValueTable;

/** Between the link layer's integers and the host's values. */
public final class ProcessGateway implements GatewayListener {
    /** The variable under which a reading is posted. */
    public static final String READING = "pv";

    /** The variable under which a setpoint is posted, once its actuator has acknowledged it. */
    public static final String SETPOINT = "setpoint";

    private final Host host;
    private final Plan plan;
    private final Function<String, Scaling> scalings;
    private final ValueTable values;
    private final Consumer<String> notes;
    private final long startNs;

    /** @param scalings by a device's name */
    public ProcessGateway(
            Host host, Plan plan, Function<String, Scaling> scalings, ValueTable values, Consumer<String> notes) {
        this.host = host;
        this.plan = plan;
        this.scalings = scalings;
        this.values = values;
        this.notes = notes;
        startNs = host.nowNs();
    }

    /** Returns false unless an actuator of this name is present, and can hold the value. */
    public boolean writeSetpoint(Coordinator coordinator, String name, double value) {
        for (Plan.Entry device : plan.entries()) {
            if (device.name().equalsIgnoreCase(name) && device.identity().kind() == Identity.Kind.ACTUATOR) {
                OptionalLong counts = scalings.apply(device.name())
                        .countsOf(value, device.identity().valueOctets());
                return counts.isPresent() && coordinator.sendSetpoint(device, counts.getAsLong());
            }
        }
        return false;
    }

    @Override
    public void onReading(Plan.Entry device, long value) {
        post(device, READING, value);
    }

    @Override
    public void onSetpointTaken(Plan.Entry device, long value) {
        post(device, SETPOINT, value);
    }

    @Override
    public void onSilent(Plan.Entry device) {
        notes.accept(device.name() + " has fallen silent");
    }

    /** A gateway that is alone goes back and forth between discovery and configuration, which is not worth telling. */
    @Override
    public void onMode(Mode mode, int present) {
        if (mode == Mode.ONLINE || present > 0) {
            notes.accept(Fields.label(mode) + " mode, with " + present + " of "
                    + plan.entries().size() + " devices");
        }
    }

    private void post(Plan.Entry device, String variable, long counts) {
        Scaling scaling = scalings.apply(device.name());
        values.post(new ProcessValue(
                device.name(), variable, scaling.valueOf(counts), scaling.unit(), true, host.nowNs() - startNs));
    }
}
