package org.fieldwave.dsp;

import org.agrona.DirectBuffer;

/** The 802.15.4 frame check sequence (802.15.4-2006 7.2.1.9): x^16 + x^12 + x^5 + 1, reflected, starting from 0. */
public final class Crc16 {
    public static final int OCTETS = 2;

    private static final int REFLECTED_POLYNOMIAL = 0x8408;
    private static final char[] TABLE = new char[256];

    static {
        for (int octet = 0; octet < TABLE.length; octet++) {
            int crc = octet;
            for (int bit = 0; bit < 8; bit++) {
                crc = (crc >>> 1) ^ (-(crc & 1) & REFLECTED_POLYNOMIAL);
            }
            TABLE[octet] = (char) crc;
        }
    }

    private Crc16() {}

    /** The value to append, low octet first. */
    public static int of(DirectBuffer buffer, int offset, int length) {
        int crc = 0;
        for (int n = 0; n < length; n++) {
            crc = (crc >>> 8) ^ TABLE[(crc ^ buffer.getByte(offset + n)) & 0xFF];
        }
        return crc;
    }

    /** Whether the octets end in their own check sequence. */
    public static boolean holds(DirectBuffer buffer, int offset, int length) {
        return length >= OCTETS && of(buffer, offset, length) == 0;
    }
}
