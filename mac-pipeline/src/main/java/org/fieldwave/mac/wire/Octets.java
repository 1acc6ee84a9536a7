package org.fieldwave.mac.wire;

import java.util.HexFormat;
import org.agrona.DirectBuffer;
import org.agrona.MutableDirectBuffer;
import org.fieldwave.dsp.Crc16;

/** Unsigned integers of one to eight octets, in either order. */
public final class Octets {
    private Octets() {}

    public static int u8(DirectBuffer buffer, int offset) {
        return buffer.getByte(offset) & 0xFF;
    }

    public static long bigEndian(DirectBuffer buffer, int offset, int octets) {
        long value = 0;
        for (int n = 0; n < octets; n++) {
            value = value << 8 | u8(buffer, offset + n);
        }
        return value;
    }

    public static long littleEndian(DirectBuffer buffer, int offset, int octets) {
        long value = 0;
        for (int n = octets - 1; n >= 0; n--) {
            value = value << 8 | u8(buffer, offset + n);
        }
        return value;
    }

    /** Returns the offset after the value. */
    public static int putBigEndian(MutableDirectBuffer buffer, int offset, int octets, long value) {
        for (int n = 0; n < octets; n++) {
            buffer.putByte(offset + n, (byte) (value >>> (8 * (octets - 1 - n))));
        }
        return offset + octets;
    }

    /** Returns the offset after the value. */
    public static int putLittleEndian(MutableDirectBuffer buffer, int offset, int octets, long value) {
        for (int n = 0; n < octets; n++) {
            buffer.putByte(offset + n, (byte) (value >>> (8 * n)));
        }
        return offset + octets;
    }

    public static byte[] copy(DirectBuffer buffer, int offset, int length) {
        byte[] copy = new byte[length];
        buffer.getBytes(offset, copy);
        return copy;
    }

    /** Two lower-case digits an octet, most significant first: how addresses are shown. */
    public static String hex(long value, int octets) {
        return HexFormat.of().toHexDigits(value, 2 * octets);
    }

    /** Appends the 802.15.4 check sequence to the frame at {@code offset}, and returns the length with it. */
    public static int appendFcs(MutableDirectBuffer buffer, int offset, int length) {
        putLittleEndian(buffer, offset + length, Crc16.OCTETS, Crc16.of(buffer, offset, length));
        return length + Crc16.OCTETS;
    }
}
