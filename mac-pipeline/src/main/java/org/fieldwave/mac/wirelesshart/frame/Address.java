package org.fieldwave.mac.wirelesshart.frame;

import org.fieldwave.mac.wire.Octets;

/** WirelessHART addresses, each held in a {@code long}: a nickname if it fits 16 bits, otherwise an EUI-64. */
public final class Address {
    public static final int BROADCAST = 0xFFFF;
    public static final int MANAGER = 0xF980;
    public static final int GATEWAY = 0xF981;
    public static final long MANAGER_UNIQUE_ID = 0xF980_000001L;
    public static final long GATEWAY_UNIQUE_ID = 0xF981_000002L;

    private static final long HART_OUI = 0x001B1E;
    private static final int UNIQUE_ID_BITS = 40;

    private Address() {}

    public static boolean isLong(long address) {
        return address >>> 16 != 0;
    }

    public static int octets(long address) {
        return isLong(address) ? 8 : 2;
    }

    /** The EUI-64 of a unique id, which is an expanded device type (2 octets) and a device id (3). */
    public static long eui64(long uniqueId) {
        return HART_OUI << UNIQUE_ID_BITS | uniqueId;
    }

    /** Whatever the prefix: some makers use their own. */
    public static long uniqueId(long eui64) {
        return eui64 & ((1L << UNIQUE_ID_BITS) - 1);
    }

    public static String format(long address) {
        return Octets.hex(address, octets(address));
    }
}
