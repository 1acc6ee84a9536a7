package org.fieldwave.mac.wiapa.frame;

/** Short addresses (9.3.2): the cluster in the high octet, and in the low one the member, or 0 for its head. */
public final class Address {
    public static final int GATEWAY = 0;
    /** Of a device that has not joined, or a next hop that there is not. */
    public static final int NONE = 0xFFFE;

    public static final int LAST_MEMBER = 254;

    private static final int ALL_MEMBERS = 0xFF;

    private Address() {}

    public static int of(int cluster, int member) {
        return cluster << 8 | member;
    }

    public static int cluster(int address) {
        return address >> 8;
    }

    public static int member(int address) {
        return address & 0xFF;
    }

    public static int headOf(int address) {
        return address & 0xFF00;
    }

    /** Whether this is a routing device or the gateway. */
    public static boolean isHead(int address) {
        return member(address) == 0;
    }

    /** The broadcast address of this address's cluster. */
    public static int clusterBroadcast(int address) {
        return address | ALL_MEMBERS;
    }

    public static boolean isBroadcast(int address) {
        return member(address) == ALL_MEMBERS;
    }

    /** As the standard writes it: {@code 3.12}. */
    public static String format(int address) {
        return cluster(address) + "." + member(address);
    }
}
