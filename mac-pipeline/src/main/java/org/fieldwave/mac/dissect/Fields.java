package org.fieldwave.mac.dissect;

import java.util.Collections;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.fieldwave.mac.wire.Octets;

/** Named values in the order of the wire. Names are snake_case and end in their unit, if they have one. */
public final class Fields implements Value {
    private final Map<String, Value> values = new LinkedHashMap<>();

    public Fields put(String name, Value value) {
        values.put(name, value);
        return this;
    }

    public Fields put(String name, long value) {
        return put(name, new Value.Whole(value));
    }

    public Fields put(String name, double value) {
        return put(name, new Value.Real(value));
    }

    /** Keeps the shortest decimal form of the float, so that 0.1f is shown as 0.1. */
    public Fields put(String name, float value) {
        return put(name, Double.parseDouble(Float.toString(value)));
    }

    public Fields put(String name, boolean value) {
        return put(name, new Value.Flag(value));
    }

    public Fields put(String name, String value) {
        return put(name, new Value.Text(value));
    }

    /** As the constant's {@link #label}. */
    public Fields put(String name, Enum<?> value) {
        return put(name, label(value));
    }

    /** As lower-case hex. */
    public Fields put(String name, byte[] octets) {
        return put(name, HexFormat.of().formatHex(octets));
    }

    public Fields put(String name, List<? extends Value> items) {
        return put(name, new Value.Items(items));
    }

    /** As hex of that many octets, most significant first. */
    public Fields putHex(String name, long value, int octets) {
        return put(name, Octets.hex(value, octets));
    }

    /** The value at a path of names and list indexes, such as {@code commands.0.number}. */
    public Optional<Value> find(String path) {
        Value at = this;
        for (String step : path.split("\\.", -1)) {
            at = switch (at) {
                case Fields fields -> fields.values.get(step);
                case Value.Items(var items)
                when step.matches("\\d{1,9}") && Integer.parseInt(step) < items.size() ->
                    items.get(Integer.parseInt(step));
                default -> null;
            };
            if (at == null) {
                return Optional.empty();
            }
        }
        return Optional.of(at);
    }

    public Map<String, Value> asMap() {
        return Collections.unmodifiableMap(values);
    }

    public boolean isEmpty() {
        return values.isEmpty();
    }

    /** How a constant is shown: {@code NO_KEY} is {@code no-key}. */
    public static String label(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    /** One line, safe for a terminal. */
    @Override
    public String toString() {
        return values.toString();
    }
}
