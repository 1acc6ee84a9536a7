package org.fieldwave.mac.autbus.type;

import java.math.BigInteger;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.fieldwave.mac.wire.OctetReader;
import org.fieldwave.mac.wire.OctetWriter;

/** How values of one type are coded (clause 4). Complex types nest to any depth. */
public final class DataType<T> {
    private static final LocalDateTime DAY_ZERO = LocalDateTime.of(1984, 1, 1, 0, 0);
    private static final long DAY_MS = 86_400_000;
    private static final int LAST_YEAR = 2050;
    private static final int MAX_BITMAP_OCTETS = 255;

    public static final DataType<Long> UINT8 = unsigned(1);
    public static final DataType<Long> UINT16 = unsigned(2);
    public static final DataType<Long> UINT32 = unsigned(4);

    /** Values of 2^63 and more are negative, as in {@link Long#parseUnsignedLong}. */
    public static final DataType<Long> UINT64 = unsigned(8);

    public static final DataType<BigInteger> UINT128 =
            new DataType<>(in -> new BigInteger(1, in.octets(16)), DataType::writeUint128);

    /** Nanoseconds. */
    public static final DataType<Long> TIMEV = UINT64;

    /** A date from 1951 to 2050, to the millisecond. */
    public static final DataType<LocalDateTime> DATE2000 = new DataType<>(DataType::readDate, DataType::writeDate);

    /** Milliseconds, then days. Table 6 says nanoseconds, but 32 bits of those last only four seconds. */
    public static final DataType<Duration> TIMEDIFFER = new DataType<>(DataType::readSpan, DataType::writeSpan);

    /** A {@link #TIMEDIFFER} since the start of 1984. */
    public static final DataType<LocalDateTime> TIMEOFDAY = new DataType<>(
            in -> DAY_ZERO.plus(readSpan(in)), (out, time) -> writeSpan(out, Duration.between(DAY_ZERO, time)));

    private final Function<OctetReader, T> reader;
    private final BiConsumer<OctetWriter, T> writer;

    private DataType(Function<OctetReader, T> reader, BiConsumer<OctetWriter, T> writer) {
        this.reader = reader;
        this.writer = writer;
    }

    /** A STRING of this many octets. */
    public static DataType<byte[]> string(int octets) {
        return new DataType<>(in -> in.octets(octets), (out, value) -> {
            require(value.length == octets, "a string of another length");
            out.octets(value);
        });
    }

    /** A BITMAP, written this wide and read at any width. Bit 0 is the lowest of the first octet of the mask. */
    public static DataType<BitSet> bitmap(int maskOctets) {
        require(maskOctets >= 1 && maskOctets <= MAX_BITMAP_OCTETS, "a bitmap of that width");
        return new DataType<>(in -> BitSet.valueOf(in.octets(in.u8())), (out, bits) -> {
            require(bits.length() <= maskOctets * Byte.SIZE, "a bit beyond the bitmap's width");
            out.u8(maskOctets).octets(Arrays.copyOf(bits.toByteArray(), maskOctets));
        });
    }

    public static <E> DataType<List<E>> array(DataType<E> element, int count) {
        return new DataType<>(
                in -> Stream.generate(() -> element.read(in)).limit(count).toList(), (out, values) -> {
                    require(values.size() == count, "an array of another length");
                    values.forEach(value -> element.write(out, value));
                });
    }

    /** A STRUCT: the two functions read and write its members in order. */
    public static <S> DataType<S> struct(Function<OctetReader, S> reader, BiConsumer<OctetWriter, S> writer) {
        return new DataType<>(reader, writer);
    }

    /** Reads on from the cursor. Octets that are no value of the type clear its {@link OctetReader#ok()}. */
    public T read(OctetReader in) {
        return reader.apply(in);
    }

    /** Throws {@link IllegalArgumentException} for a value that the type cannot hold. */
    public void write(OctetWriter out, T value) {
        writer.accept(out, value);
    }

    public byte[] encode(T value) {
        OctetWriter out = new OctetWriter();
        write(out, value);
        return out.toByteArray();
    }

    /** Empty unless the octets are exactly one value. */
    public Optional<T> decode(byte[] octets) {
        OctetReader in = OctetReader.of(octets);
        T value = read(in);
        return in.ok() && in.remaining() == 0 ? Optional.of(value) : Optional.empty();
    }

    /** An unsigned integer of 1 to 8 octets. */
    public static DataType<Long> unsigned(int octets) {
        return new DataType<>(in -> in.bigEndian(octets), (out, value) -> {
            require(octets == Long.BYTES || value >>> (Byte.SIZE * octets) == 0, "a number out of range");
            out.bigEndian(octets, value);
        });
    }

    private static void writeUint128(OctetWriter out, BigInteger value) {
        require(value.signum() >= 0 && value.bitLength() <= 2 * Long.SIZE, "a number out of range");
        out.bigEndian(Long.BYTES, value.shiftRight(Long.SIZE).longValue()).bigEndian(Long.BYTES, value.longValue());
    }

    private static Duration readSpan(OctetReader in) {
        long ms = in.bigEndian(4);
        if (ms >= DAY_MS) {
            in.fail();
        }
        return Duration.ofMillis(ms).plusDays(in.u16be());
    }

    private static void writeSpan(OctetWriter out, Duration span) {
        require(!span.isNegative(), "a negative time");
        UINT32.write(out, span.toMillis() % DAY_MS);
        UINT16.write(out, span.toDays());
    }

    private static LocalDateTime readDate(OctetReader in) {
        int ms = in.u16be();
        int minute = in.u8();
        int hour = in.u8();
        int day = in.u8() & 0x1F;
        int month = in.u8();
        int year = 2000 + in.u8();
        if (year > 2099) {
            in.fail();
        }
        try {
            return LocalDateTime.of(
                    year > LAST_YEAR ? year - 100 : year, month, day, hour, minute, ms / 1000, ms % 1000 * 1_000_000);
        } catch (DateTimeException e) {
            in.fail();
            return DAY_ZERO;
        }
    }

    private static void writeDate(OctetWriter out, LocalDateTime date) {
        require(date.getYear() > LAST_YEAR - 100 && date.getYear() <= LAST_YEAR, "a year outside 1951 to 2050");
        out.u16be((int) (date.toLocalTime().toNanoOfDay() / 1_000_000 % 60_000))
                .u8(date.getMinute())
                .u8(date.getHour())
                .u8(date.getDayOfWeek().getValue() << 5 | date.getDayOfMonth())
                .u8(date.getMonthValue())
                .u8(date.getYear() % 100);
    }

    private static void require(boolean fits, String what) {
        if (!fits) {
            throw new IllegalArgumentException("the data type cannot hold " + what);
        }
    }
}
