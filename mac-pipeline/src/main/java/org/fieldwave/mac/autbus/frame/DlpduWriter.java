package org.fieldwave.mac.autbus.frame;

import java.util.Objects;
import org.agrona.concurrent.UnsafeBuffer;
import org.fieldwave.mac.autbus.type.Coded;
import org.fieldwave.mac.wire.Octets;

/** Builds one DLPDU. Fields that are not set are 0. */
public final class DlpduWriter {
    private final DlpduType type;
    private final int length;
    private final UnsafeBuffer buffer;

    private DlpduWriter(DlpduType type, int typeCode, int fragment, int tailOctets) {
        this.type = type;
        length = type.fixedLength() + tailOctets;
        if (length > Dlpdu.MAX_LENGTH) {
            throw new IllegalArgumentException("a DLPDU cannot be " + length + " octets long");
        }
        buffer = new UnsafeBuffer(new byte[length + Dlpdu.CRC_OCTETS]);
        buffer.putByte(0, (byte) typeCode);
        Octets.putBigEndian(buffer, 1, 2, fragment << 12 | length);
    }

    public static DlpduWriter of(DlpduType type) {
        return new DlpduWriter(type, type.code(), 0, 0);
    }

    public static DlpduWriter of(DlpduType type, byte[] tail) {
        return new DlpduWriter(type, type.code(), 0, tail.length).tail(0, tail, 0, tail.length);
    }

    /** A DLPDU of a type that begins with both addresses. */
    public static DlpduWriter of(DlpduType type, int destination, int source) {
        return of(type).set(Field.DESTINATION, destination).set(Field.SOURCE, source);
    }

    /** A common DLPDU, whose payload is then filled by {@link #tail}. */
    static DlpduWriter data(int typeCode, int fragment, int destination, int source, int payloadOctets) {
        return new DlpduWriter(DlpduType.DATA, typeCode, fragment, payloadOctets)
                .set(Field.DESTINATION, destination)
                .set(Field.SOURCE, source);
    }

    public DlpduWriter set(Field field, long value) {
        if (value < 0 || value > field.max()) {
            throw new IllegalArgumentException(field + " cannot hold " + value);
        }
        int first = type.bitOffsetOf(field);
        int end = first + field.bits();
        int at = first / Byte.SIZE;
        int octets = Math.ceilDiv(end, Byte.SIZE) - at;
        int shift = -end & 7;
        long others = Octets.bigEndian(buffer, at, octets) & ~(field.max() << shift);
        Octets.putBigEndian(buffer, at, octets, others | value << shift);
        return this;
    }

    public DlpduWriter set(Field field, Coded value) {
        return set(field, value.code());
    }

    DlpduWriter tail(int at, byte[] source, int offset, int count) {
        buffer.putBytes(type.fixedLength() + at, source, offset, count);
        return this;
    }

    /** The DLPDU with its CRC. The writer is spent. */
    public byte[] build() {
        Dlpdu.seal(buffer, 0, length);
        return Objects.requireNonNull(buffer.byteArray());
    }
}
