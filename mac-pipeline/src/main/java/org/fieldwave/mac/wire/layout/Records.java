package org.fieldwave.mac.wire.layout;

import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import org.fieldwave.mac.dissect.Fields;
import org.fieldwave.mac.dissect.Value;
import org.fieldwave.mac.wire.OctetReader;
import org.fieldwave.mac.wire.OctetWriter;
import org.fieldwave.mac.wire.Octets;
import org.jspecify.annotations.Nullable;

/**
 * Reads, writes and describes a public record: its components in order, numbers least significant octet first unless
 * its package is {@link BigEndian}. An
 * {@code int}, {@code long}, {@code boolean} or enum takes one octet unless {@link Wire} says more; an enum's code is
 * its place. Text, {@link Bytes} and lists follow a count of one octet.
 */
public final class Records {
    /** The most that a counted string or list holds. */
    public static final int MAX_COUNT = 255;

    private static final int COUNTED = 0;

    /** How one type of value is treated. The reader gives null for a code that has no meaning. */
    private record Form(
            Function<OctetReader, @Nullable Object> reader,
            BiConsumer<Object, OctetWriter> writer,
            Function<Object, Value> display) {}

    private record Part(String name, Method accessor, Form form) {}

    private record Layout(Constructor<?> constructor, List<Part> parts) {}

    private static final ClassValue<Layout> LAYOUTS = new ClassValue<>() {
        @Override
        protected Layout computeValue(Class<?> type) {
            List<RecordComponent> components = List.of(type.getRecordComponents());
            Class<?>[] types = components.stream().map(RecordComponent::getType).toArray(Class<?>[]::new);
            List<Part> parts = components.stream()
                    .map(each -> new Part(words(each.getName(), '_'), each.getAccessor(), formOf(each)))
                    .toList();
            return new Layout(reflect(() -> type.getConstructor(types)), parts);
        }
    };

    private interface Reflective<T> {
        T call() throws ReflectiveOperationException;
    }

    private Records() {}

    /** Empty if the octets run out, or a code has no meaning. What follows the record is left in the reader. */
    public static <T> Optional<T> read(Class<T> type, OctetReader in) {
        Layout layout = LAYOUTS.get(type);
        List<Object> values = new ArrayList<>();
        for (Part part : layout.parts) {
            Object value = part.form.reader.apply(in);
            if (value == null || !in.ok()) {
                return Optional.empty();
            }
            values.add(value);
        }
        return Optional.of(type.cast(reflect(() -> layout.constructor.newInstance(values.toArray()))));
    }

    public static OctetWriter write(Object record, OctetWriter out) {
        for (Part part : LAYOUTS.get(record.getClass()).parts) {
            part.form.writer.accept(reflect(() -> part.accessor.invoke(record)), out);
        }
        return out;
    }

    public static Fields describe(Object record) {
        return describe(record, new Fields());
    }

    /** Adds the components to the fields, named in snake case. */
    public static Fields describe(Object record, Fields fields) {
        for (Part part : LAYOUTS.get(record.getClass()).parts) {
            fields.put(part.name, part.form.display.apply(reflect(() -> part.accessor.invoke(record))));
        }
        return fields;
    }

    /** What to call a record: {@code AddRoute} is {@code add-route}. */
    public static String label(Object record) {
        return words(record.getClass().getSimpleName(), '-');
    }

    private static String words(String camelCase, char separator) {
        return camelCase.replaceAll("(?<=.)(?=\\p{Upper})", "" + separator).toLowerCase(Locale.ROOT);
    }

    private static Form formOf(RecordComponent component) {
        Wire wire = component.getAnnotation(Wire.class);
        int size = wire == null ? COUNTED : wire.value();
        Class<?> type = component.getType();
        boolean bigEndian = component.getDeclaringRecord().getPackage().isAnnotationPresent(BigEndian.class);
        if (component.getGenericType() instanceof ParameterizedType list) {
            return list(record((Class<?>) list.getActualTypeArguments()[0]), size);
        } else if (type == int.class || type == long.class) {
            return number(type == long.class, Math.max(size, 1), bigEndian, wire != null && wire.hex());
        } else if (type == float.class) {
            return real(number(false, Float.BYTES, bigEndian, false));
        } else if (type == boolean.class) {
            return new Form(
                    in -> in.u8() != 0, (on, out) -> out.u8((Boolean) on ? 1 : 0), on -> new Value.Flag((Boolean) on));
        } else if (type == Bytes.class) {
            return string(size, Bytes::of, value -> ((Bytes) value).toArray());
        } else if (type == String.class) {
            return string(
                    size,
                    octets -> new String(octets, StandardCharsets.UTF_8),
                    text -> text.toString().getBytes(StandardCharsets.UTF_8));
        }
        return type.isEnum() ? code(List.of(type.getEnumConstants())) : record(type);
    }

    private static Form number(boolean wide, int octets, boolean bigEndian, boolean hex) {
        ToLongFunction<OctetReader> reader = in -> bigEndian ? in.bigEndian(octets) : in.littleEndian(octets);
        return new Form(
                in -> wide ? (Object) reader.applyAsLong(in) : (Object) (int) reader.applyAsLong(in),
                (value, out) -> {
                    if (bigEndian) {
                        out.bigEndian(octets, ((Number) value).longValue());
                    } else {
                        out.littleEndian(octets, ((Number) value).longValue());
                    }
                },
                value -> hex
                        ? new Value.Text(Octets.hex(((Number) value).longValue(), octets))
                        : new Value.Whole(((Number) value).longValue()));
    }

    private static Form real(Form bits) {
        return new Form(
                in -> bits.reader.apply(in) instanceof Integer whole ? Float.intBitsToFloat(whole) : null,
                (value, out) -> bits.writer.accept(Float.floatToRawIntBits((Float) value), out),
                value -> new Value.Real(Double.parseDouble(value.toString())));
    }

    private static Form code(List<?> constants) {
        return new Form(
                in -> {
                    int code = in.u8();
                    return code < constants.size() ? constants.get(code) : null;
                },
                (constant, out) -> out.u8(constants.indexOf(constant)),
                constant -> new Value.Text(Fields.label((Enum<?>) constant)));
    }

    private static Form string(int size, Function<byte[], Object> from, Function<Object, byte[]> to) {
        return new Form(
                in -> from.apply(size == Wire.REST ? in.rest() : in.octets(size == COUNTED ? in.u8() : size)),
                (value, out) -> {
                    byte[] octets = to.apply(value);
                    int length = writeCount(size, octets.length, out);
                    out.octets(Arrays.copyOf(octets, length));
                },
                value -> new Value.Text(value.toString()));
    }

    private static Form record(Class<?> type) {
        return new Form(in -> read(type, in).orElse(null), Records::write, Records::describe);
    }

    private static Form list(Form item, int size) {
        return new Form(
                in -> readList(item, size, in),
                (value, out) -> {
                    List<?> items = (List<?>) value;
                    items.subList(0, writeCount(size, items.size(), out))
                            .forEach(each -> item.writer.accept(each, out));
                },
                value -> new Value.Items(
                        ((List<?>) value).stream().map(item.display).toList()));
    }

    private static @Nullable List<Object> readList(Form item, int size, OctetReader in) {
        List<Object> items = new ArrayList<>();
        int count = size == Wire.REST ? 0 : in.u8();
        while (size == Wire.REST ? in.remaining() > 0 : items.size() < count) {
            Object next = item.reader.apply(in);
            if (next == null) {
                return null;
            }
            items.add(next);
        }
        return List.copyOf(items);
    }

    /** Returns how many are to follow. What a count cannot hold is cut off. */
    private static int writeCount(int size, int count, OctetWriter out) {
        if (size != COUNTED) {
            return size == Wire.REST ? count : size;
        }
        out.u8(Math.min(count, MAX_COUNT));
        return Math.min(count, MAX_COUNT);
    }

    private static <T> T reflect(Reflective<T> action) {
        try {
            return action.call();
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException("a message must be a public record that takes any values", e);
        }
    }
}
