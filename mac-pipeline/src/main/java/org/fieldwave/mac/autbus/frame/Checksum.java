package org.fieldwave.mac.autbus.frame;

import java.nio.ByteOrder;
import org.agrona.DirectBuffer;
import org.fieldwave.mac.wire.Octets;

/** The DLPDU check: CRC-16 by 0x1021 from 0xFFFF, not reflected, high octet first. The standard names no polynomial. */
final class Checksum {
    private static final int POLYNOMIAL = 0x1021;
    private static final int STRIDE = Integer.BYTES;

    /** At 256 n + v, the CRC of the octet v and n zeros, so that four octets take one step. */
    private static final char[] TABLE = new char[STRIDE * 256];

    static {
        for (int entry = 0; entry < TABLE.length; entry++) {
            int crc = (entry & 0xFF) << 8;
            for (int bit = 0; bit < Byte.SIZE * (1 + entry / 256); bit++) {
                crc = (crc << 1) ^ (-(crc >> 15 & 1) & POLYNOMIAL);
            }
            TABLE[entry] = (char) crc;
        }
    }

    private Checksum() {}

    /** The value to append; 0 over octets that end in their own. */
    static int of(DirectBuffer buffer, int offset, int length) {
        int crc = 0xFFFF;
        int n = 0;
        for (; n + STRIDE <= length; n += STRIDE) {
            int word = buffer.getInt(offset + n, ByteOrder.BIG_ENDIAN) ^ (crc << 16);
            crc = TABLE[768 + (word >>> 24)]
                    ^ TABLE[512 + (word >>> 16 & 0xFF)]
                    ^ TABLE[256 + (word >>> 8 & 0xFF)]
                    ^ TABLE[word & 0xFF];
        }
        for (; n < length; n++) {
            crc = (crc << 8 & 0xFFFF) ^ TABLE[(crc >>> 8) ^ Octets.u8(buffer, offset + n)];
        }
        return crc;
    }
}
