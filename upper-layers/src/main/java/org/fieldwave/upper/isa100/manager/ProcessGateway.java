package org.fieldwave.upper.isa100.manager;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.LongSupplier;
import org.fieldwave.mac.security.Key;
import org.fieldwave.upper.gateway.ProcessValue;
import org.fieldwave.upper.gateway.ValueTable;
import org.fieldwave.upper.isa100.object.Item;
import org.fieldwave.upper.isa100.object.Values;
import org.fieldwave.upper.isa100.packet.Apdu;
import org.fieldwave.upper.isa100.packet.Ports;
import org.fieldwave.upper.isa100.session.Endpoint;
import org.fieldwave.upper.isa100.session.Session;
import org.jspecify.annotations.Nullable;

/** The gateway: it reads what each device is, posts what it publishes, and writes its setpoints. */
public final class ProcessGateway {
    /** The names of a publication's readings, in their order. */
    private static final List<String> VARIABLES = List.of("pv", "setpoint");

    private static final int MOST_WAITING_SETPOINTS = 4;

    private final Endpoint endpoint;
    private final ValueTable values;
    private final LongSupplier uptimeNs;
    private final Map<String, Device> devices = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);

    private final class Device {
        private final String tag;
        private final Session session;
        private Values.@Nullable Description description;

        Device(Member member, Key key) {
            tag = member.tag;
            session = endpoint.open(member.party, key, Ports.PROCESS, this::serve);
        }

        /** The manager removes a device that is gone, which ends the asking. */
        void describe(Runnable onKnown) {
            session.request(List.of(Item.DESCRIPTION.read()), reply -> {
                if (reply.isEmpty()) {
                    describe(onKnown);
                } else {
                    description = reply.get()
                            .getFirst()
                            .value(Values.Description.class)
                            .orElse(new Values.Description("", false));
                    onKnown.run();
                }
            });
        }

        private Apdu serve(Item item, Apdu message) {
            Optional<Values.Publication> publication = message.value(Values.Publication.class)
                    .filter(content ->
                            item == Item.PUBLICATION && content.contentVersion() == Values.Publication.VERSION);
            List<Values.Reading> readings =
                    publication.map(Values.Publication::readings).orElse(List.of());
            String unit = description == null ? "" : description.unit();
            for (int n = 0; n < Math.min(readings.size(), VARIABLES.size()); n++) {
                Values.Reading reading = readings.get(n);
                values.post(new ProcessValue(
                        tag, VARIABLES.get(n), reading.value(), unit, reading.isGood(), uptimeNs.getAsLong()));
            }
            return message.refusal();
        }
    }

    ProcessGateway(Endpoint endpoint, ValueTable values, LongSupplier uptimeNs) {
        this.endpoint = endpoint;
        this.values = values;
        this.uptimeNs = uptimeNs;
        values.sendSetpointsBy(this::writeSetpoint);
    }

    /** Whether a setpoint for this device would be sent now. */
    public boolean takesSetpoint(String tag) {
        Device device = devices.get(tag);
        return device != null
                && device.description != null
                && device.description.takesSetpoint()
                && device.session.backlog() < MOST_WAITING_SETPOINTS;
    }

    /** Tells whether it is on its way. It is repeated until the device confirms it, and is applied once. */
    public boolean writeSetpoint(String tag, double value) {
        if (!takesSetpoint(tag) || !Float.isFinite((float) value)) {
            return false;
        }
        Objects.requireNonNull(devices.get(tag))
                .session
                .request(List.of(Item.SETPOINT.write(new Values.Setpoint((float) value))), _ -> {});
        return true;
    }

    void add(Member member, Key key, Runnable onKnown) {
        Device device = new Device(member, key);
        devices.put(member.tag, device);
        device.describe(onKnown);
    }

    void remove(Member member) {
        devices.remove(member.tag);
        endpoint.close(member.address());
    }

    void onPacket(int source, byte[] payload) {
        endpoint.onPacket(source, payload);
    }
}
