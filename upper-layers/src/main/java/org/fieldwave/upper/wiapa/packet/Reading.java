package org.fieldwave.upper.wiapa.packet;

import java.util.Optional;
import org.fieldwave.mac.wire.OctetReader;
import org.fieldwave.mac.wire.OctetWriter;
import org.fieldwave.mac.wire.layout.Bytes;

/**
 * The data of a published or reported value. The stamp tells a repeat from a new value.
 *
 * @param stamp the low 24 bits of the slot number in which it was sampled
 */
public record Reading(float value, int stamp) {
    public static final int OCTETS = 7;

    public static Reading at(long asn, double value) {
        return new Reading((float) value, (int) (asn & 0xFF_FFFF));
    }

    public static Optional<Reading> read(Bytes data) {
        OctetReader in = data.reader();
        return Optional.of(new Reading(Format.readFloat(in), (int) in.littleEndian(3)))
                .filter(_ -> data.length() == OCTETS);
    }

    public Bytes toBytes() {
        return Bytes.of(Format.writeFloat(value, new OctetWriter()).littleEndian(3, stamp));
    }

    /** Whether the other was sampled before this one, by fewer than so many slots. */
    public boolean overtook(Reading other, long withinSlots) {
        return ((stamp - other.stamp) & 0xFF_FFFF) < withinSlots;
    }
}
