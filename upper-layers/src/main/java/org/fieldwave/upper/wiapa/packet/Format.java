package org.fieldwave.upper.wiapa.packet;

import java.nio.charset.StandardCharsets;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.fieldwave.mac.dissect.Fields;
import org.fieldwave.mac.dissect.Value;
import org.fieldwave.mac.wiapa.frame.LinkEntry;
import org.fieldwave.mac.wiapa.frame.SuperframeEntry;
import org.fieldwave.mac.wiapa.link.Neighbors;
import org.fieldwave.mac.wire.OctetReader;
import org.fieldwave.mac.wire.OctetWriter;
import org.fieldwave.mac.wire.Octets;
import org.fieldwave.mac.wire.layout.Bytes;
import org.fieldwave.mac.wire.layout.Records;

/** How an attribute's value is written and shown. */
public enum Format {
    U8(1),
    U16(2),
    U32(4),
    U48(6),
    FLOAT(4),
    EUI64(0),
    TEXT(0),
    /** Two floats: the values at the bottom and the top of the range. */
    SCALE(0),
    ROUTES(0),
    SUPERFRAMES(0),
    LINKS(0),
    NEIGHBORS(0),
    VCRS(0);

    /** 0 for what is not a number. */
    private final int octets;

    Format(int octets) {
        this.octets = octets;
    }

    /** Data that is too short or too long for a number is shown as hex. */
    public Value show(Bytes data) {
        OctetReader in = data.reader();
        if (octets > 0 && data.length() != octets) {
            return new Value.Text(data.toString());
        }
        return switch (this) {
            case U8, U16, U32, U48 -> new Value.Whole(in.littleEndian(octets));
            case FLOAT -> new Value.Real(Double.parseDouble(Float.toString(readFloat(in))));
            case EUI64 -> new Value.Text(Octets.hex(in.littleEndian(Long.BYTES), Long.BYTES));
            case TEXT -> new Value.Text(new String(data.toArray(), StandardCharsets.UTF_8));
            case SCALE -> new Fields().put("low", readFloat(in)).put("high", readFloat(in));
            case ROUTES -> table(Route.class, in);
            case SUPERFRAMES -> table(SuperframeEntry.class, in);
            case LINKS -> table(LinkEntry.class, in);
            case NEIGHBORS -> table(Neighbors.Report.class, in);
            case VCRS -> table(Vcr.class, in);
        };
    }

    /** Empty if the number is not one of this format's. */
    public Optional<Bytes> encode(double number) {
        if (this == FLOAT) {
            return Optional.of(Bytes.of(writeFloat(number, new OctetWriter())));
        }
        return octets > 0 && number >= 0 && number < 1L << (8 * octets) && number == Math.rint(number)
                ? Optional.of(Bytes.of(new OctetWriter().littleEndian(octets, (long) number)))
                : Optional.empty();
    }

    /** Empty if the data is not a number of this format. */
    public OptionalDouble decode(Bytes data) {
        if (octets == 0 || data.length() != octets) {
            return OptionalDouble.empty();
        }
        return OptionalDouble.of(
                this == FLOAT
                        ? (double) readFloat(data.reader())
                        : (double) data.reader().littleEndian(octets));
    }

    public static OctetWriter writeFloat(double value, OctetWriter out) {
        return out.littleEndian(Float.BYTES, Float.floatToIntBits((float) value));
    }

    static float readFloat(OctetReader in) {
        return Float.intBitsToFloat((int) in.littleEndian(Float.BYTES));
    }

    private static Value table(Class<?> item, OctetReader in) {
        return new Value.Items(Stream.generate(() -> Records.read(item, in))
                .takeWhile(Optional::isPresent)
                .map(each -> Records.describe(each.orElseThrow()))
                .toList());
    }
}
