package org.fieldwave.mac.autbus.frame;

import org.agrona.DirectBuffer;
import org.agrona.MutableDirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.fieldwave.mac.wire.OctetReader;
import org.fieldwave.mac.wire.Octets;

/** A reusable view of one DLPDU (8.3.2.1). Its fields may be read once it is known to be {@link #isWellFormed}. */
public final class Dlpdu {
    public static final int HEADER_OCTETS = 3;
    public static final int CRC_OCTETS = 2;

    /** The limits of LEN, which leaves out the CRC. */
    public static final int MIN_LENGTH = 4;

    public static final int MAX_LENGTH = 2048;

    private DirectBuffer buffer = new UnsafeBuffer();
    private int offset;
    private int size;

    public static Dlpdu of(byte[] octets) {
        return new Dlpdu().wrap(new UnsafeBuffer(octets), 0, octets.length);
    }

    /** Appends the CRC to the {@code length} octets at {@code offset}. */
    public static void seal(MutableDirectBuffer buffer, int offset, int length) {
        Octets.putBigEndian(buffer, offset + length, CRC_OCTETS, Checksum.of(buffer, offset, length));
    }

    /** Becomes a view of that many octets, the CRC included. There must be at least a header. */
    public Dlpdu wrap(DirectBuffer source, int at, int octets) {
        buffer = source;
        offset = at;
        size = octets;
        return this;
    }

    public int typeCode() {
        return Octets.u8(buffer, offset);
    }

    public DlpduType type() {
        DlpduType type = DlpduType.of(typeCode());
        return type == DlpduType.DATA || fragment() == 0 ? type : DlpduType.OTHER;
    }

    /** 0 for a whole message. Fragments count down, so that the last is 1. */
    public int fragment() {
        return Octets.u8(buffer, offset + 1) >> 4;
    }

    /** LEN, as the header gives it. */
    public int length() {
        return (int) Octets.bigEndian(buffer, offset + 1, 2) & 0xFFF;
    }

    /** The octets of the view, the CRC included. */
    public int size() {
        return size;
    }

    public boolean crcOk() {
        return Checksum.of(buffer, offset, size) == 0;
    }

    /** Whether LEN is the view's, and leaves room for all that the type holds. */
    public boolean isWellFormed() {
        int length = length();
        DlpduType type = type();
        return length + CRC_OCTETS == size
                && length >= Math.max(MIN_LENGTH, type.fixedLength())
                && length <= MAX_LENGTH
                && tailLength() >= type.tailOctets(type == DlpduType.ADDRESS_ASSIGNMENT ? get(Field.NODE_COUNT) : 0);
    }

    /** A field of up to 31 bits. */
    public int get(Field field) {
        return (int) getLong(field);
    }

    public long getLong(Field field) {
        int first = type().bitOffsetOf(field);
        int end = first + field.bits();
        int octets = Math.ceilDiv(end, Byte.SIZE) - first / Byte.SIZE;
        return Octets.bigEndian(buffer, offset + first / Byte.SIZE, octets) >>> (-end & 7) & field.max();
    }

    /** A cursor over what follows the fields. */
    public OctetReader tail() {
        return OctetReader.of(buffer, offset + type().fixedLength(), tailLength());
    }

    public byte[] toByteArray() {
        return Octets.copy(buffer, offset, size);
    }

    private int tailLength() {
        return size - CRC_OCTETS - type().fixedLength();
    }
}
