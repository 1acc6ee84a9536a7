package org.fieldwave.upper.wirelesshart.command;

import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.fieldwave.mac.dissect.Fields;
import org.fieldwave.mac.dissect.Value;
import org.fieldwave.mac.security.Key;
import org.fieldwave.mac.wire.OctetReader;
import org.fieldwave.mac.wire.OctetWriter;
import org.fieldwave.mac.wire.Octets;
import org.jspecify.annotations.Nullable;

/**
 * How one type of field is read, written and shown. All are sent most significant octet first.
 *
 * @param octets 0 if it takes all that is left
 * @param reader gives null for a code that has no meaning
 */
record Format<T>(
        Class<T> type,
        int octets,
        Function<OctetReader, @Nullable T> reader,
        BiConsumer<T, OctetWriter> writer,
        Function<T, Value> display) {
    private static final long NS_PER_TICK = 31_250;
    private static final long MOST_TICKS = 0xFFFF_FFFFL;
    /** HART's "no value", a signalling NaN. */
    private static final int NOT_A_NUMBER = 0x7FA0_0000;

    static final Format<Integer> U8 = unsigned(1);
    static final Format<Integer> U16 = unsigned(2);
    static final Format<Integer> U24 = unsigned(3);
    static final Format<Long> U32 = wide(4);
    static final Format<Long> U40 = wide(5);
    static final Format<Integer> HEX16 = U16.shownAs(value -> Octets.hex(value, 2));
    static final Format<Integer> S8 = new Format<>(
            Integer.class,
            1,
            in -> (int) (byte) in.u8(),
            (value, out) -> out.u8(value),
            value -> new Value.Whole(value));
    static final Format<Float> FLOAT = new Format<>(
            Float.class,
            4,
            in -> Float.intBitsToFloat((int) in.bigEndian(4)),
            (value, out) -> out.bigEndian(4, value.isNaN() ? NOT_A_NUMBER : Float.floatToIntBits(value)),
            value -> new Value.Real(Double.parseDouble(value.toString())));
    /** In 1/32 ms, up to 37 hours; shown in milliseconds. */
    static final Format<Duration> TIME = new Format<>(
            Duration.class,
            4,
            in -> Duration.ofNanos(in.bigEndian(4) * NS_PER_TICK),
            (value, out) -> out.bigEndian(4, Math.clamp(value.toNanos() / NS_PER_TICK, 0, MOST_TICKS)),
            value -> new Value.Real(value.toNanos() / 1e6));

    static final Format<HartDate> DATE = new Format<>(
            HartDate.class,
            3,
            in -> new HartDate(in.u8(), in.u8(), HartDate.FIRST_YEAR + in.u8()),
            (date, out) -> out.u8(date.day()).u8(date.month()).u8(date.year() - HartDate.FIRST_YEAR),
            date -> new Value.Text(date.toString()));
    static final Format<Key> KEY = new Format<>(
            Key.class,
            Key.OCTETS,
            in -> Key.of(Arrays.copyOf(in.octets(Key.OCTETS), Key.OCTETS)),
            (key, out) -> out.octets(key.reveal()),
            key -> new Value.Text(key.revealHex()));
    static final Format<String> LATIN1_32 = new Format<>(
            String.class,
            32,
            in -> new String(in.octets(32), StandardCharsets.ISO_8859_1).replaceFirst("\0+\\z", ""),
            (text, out) -> out.octets(Arrays.copyOf(text.getBytes(StandardCharsets.ISO_8859_1), 32)),
            Value.Text::new);
    static final Format<byte[]> REST = raw(0);

    private static Format<Integer> unsigned(int octets) {
        return new Format<>(
                Integer.class,
                octets,
                in -> (int) in.bigEndian(octets),
                (value, out) -> out.bigEndian(octets, value),
                value -> new Value.Whole(value));
    }

    private static Format<Long> wide(int octets) {
        return new Format<>(
                Long.class,
                octets,
                in -> in.bigEndian(octets),
                (value, out) -> out.bigEndian(octets, value),
                value -> new Value.Whole(value));
    }

    static Format<byte[]> raw(int octets) {
        return new Format<>(
                byte[].class,
                octets,
                in -> octets == 0 ? in.rest() : in.octets(octets),
                (value, out) -> out.octets(octets == 0 ? value : Arrays.copyOf(value, octets)),
                value -> new Value.Text(HexFormat.of().formatHex(value)));
    }

    static Format<String> packed(int characters) {
        return new Format<>(
                String.class,
                characters / 4 * 3,
                in -> PackedAscii.read(in, characters),
                (text, out) -> PackedAscii.write(text, characters, out),
                text -> new Value.Text(text));
    }

    /** One octet: the constant's place in its enum. */
    static <E extends Enum<E>> Format<E> code(Class<E> type) {
        List<E> constants = List.of(type.getEnumConstants());
        return new Format<>(
                type,
                1,
                in -> {
                    int code = in.u8();
                    return code < constants.size() ? constants.get(code) : null;
                },
                (constant, out) -> out.u8(constants.indexOf(constant)),
                constant -> new Value.Text(Fields.label(constant)));
    }

    /** Shown as the names of the bits that are set, given from bit 0. */
    static Format<Integer> flags(int octets, String... names) {
        Format<Integer> plain = unsigned(octets);
        return new Format<>(
                Integer.class,
                octets,
                plain.reader,
                plain.writer,
                bits -> new Value.Items(IntStream.range(0, 8 * octets)
                        .filter(bit -> (bits >> bit & 1) != 0)
                        .mapToObj(bit -> bit < names.length && !names[bit].isEmpty() ? names[bit] : "bit-" + bit)
                        .map(Value.Text::new)
                        .toList()));
    }

    Format<T> shownAs(Function<T, String> text) {
        return new Format<>(type, octets, reader, writer, value -> new Value.Text(text.apply(value)));
    }

    T cast(Object value) {
        return type.cast(value);
    }
}
