package org.fieldwave.upper.wiapa.object;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import java.util.function.DoubleSupplier;
import java.util.function.Supplier;
import org.fieldwave.mac.dissect.Fields;
import org.fieldwave.mac.wire.OctetWriter;
import org.fieldwave.mac.wire.layout.Bytes;
import org.fieldwave.mac.wire.layout.Records;
import org.fieldwave.upper.store.StateStore;
import org.fieldwave.upper.wiapa.packet.Attribute;
import org.fieldwave.upper.wiapa.packet.Format;
import org.fieldwave.upper.wiapa.packet.Message;
import org.fieldwave.upper.wiapa.packet.Status;

/** The attributes of all a device's objects, behind get and set (6.7). */
public final class Attributes {
    private record Place(int object, Attribute attribute) {}

    private record Setter(double min, double max, DoubleConsumer action) {}

    private final StateStore store;
    private final Map<Place, Supplier<Bytes>> getters = new HashMap<>();
    private final Map<Place, Setter> setters = new HashMap<>();

    /** A static attribute: it outlives a loss of power (6.7.1). */
    public final class Kept {
        private final String name;
        private final Format format;
        private double value;

        private Kept(Place place, double initial) {
            name = "v1-" + place.object + "-" + Fields.label(place.attribute);
            format = place.attribute.format();
            value = store.read(name)
                    .map(record -> format.decode(Bytes.of(record)).orElse(initial))
                    .orElse(initial);
        }

        public double get() {
            return value;
        }

        public void set(double newValue) {
            value = newValue;
            format.encode(newValue).ifPresent(data -> store.write(name, data.toArray()));
        }
    }

    public Attributes(StateStore store) {
        this.store = store;
    }

    public void show(int object, Attribute attribute, DoubleSupplier number) {
        showOctets(
                object,
                attribute,
                () -> attribute.format().encode(number.getAsDouble()).orElse(Bytes.NONE));
    }

    public void showOctets(int object, Attribute attribute, Supplier<Bytes> data) {
        getters.put(new Place(object, attribute), data);
    }

    /** Shows a table of the device: as many of its first items as one read can carry. */
    public void showTable(Attribute attribute, Supplier<List<? extends Record>> items) {
        showOctets(0, attribute, () -> {
            OctetWriter table = new OctetWriter();
            for (Record item : items.get()) {
                byte[] octets = Records.write(item, new OctetWriter()).toByteArray();
                if (table.length() + octets.length <= Records.MAX_COUNT) {
                    table.octets(octets);
                }
            }
            return Bytes.of(table);
        });
    }

    /** Lets others set an attribute that is shown. */
    public void allow(int object, Attribute attribute, double min, double max, DoubleConsumer action) {
        setters.put(new Place(object, attribute), new Setter(min, max, action));
    }

    /** Shows a static attribute that only the device itself changes. */
    public Kept keep(int object, Attribute attribute, double initial) {
        Kept kept = new Kept(new Place(object, attribute), initial);
        show(object, attribute, kept::get);
        return kept;
    }

    /** Shows a static attribute that others may set within these bounds. */
    public Kept keep(int object, Attribute attribute, double initial, double min, double max) {
        Kept kept = keep(object, attribute, initial);
        allow(object, attribute, min, max, kept::set);
        return kept;
    }

    /** Takes an object's attributes away. */
    public void remove(int object) {
        getters.keySet().removeIf(place -> place.object == object);
        setters.keySet().removeIf(place -> place.object == object);
    }

    public Message.ReadResult read(Message.Read request) {
        Bytes data = find(request.object(), request.index())
                .map(getters::get)
                .map(Supplier::get)
                .orElse(Bytes.NONE);
        return new Message.ReadResult(request.object(), request.index(), data);
    }

    public Message.WriteResult write(Message.Write request) {
        Status status = find(request.object(), request.index())
                .map(place -> write(place, request.data()))
                .orElse(Status.UNSUPPORTED_ATTRIBUTE);
        return new Message.WriteResult(request.object(), request.index(), status);
    }

    private Status write(Place place, Bytes data) {
        Setter setter = setters.get(place);
        if (setter == null) {
            return Status.READ_ONLY;
        }
        double value = place.attribute.format().decode(data).orElse(Double.NaN);
        if (!(value >= setter.min && value <= setter.max)) {
            return Status.INVALID_PARAMETER;
        }
        setter.action.accept(value);
        return Status.SUCCESS;
    }

    private Optional<Place> find(int object, int index) {
        return Attribute.of(object, index)
                .map(attribute -> new Place(object, attribute))
                .filter(getters::containsKey);
    }
}
