package org.fieldwave.upper.isa100.packet;

import org.fieldwave.mac.isa100.frame.Address;
import org.fieldwave.mac.wire.OctetWriter;

/** One end of a datagram. A device that has not joined has the short address 0. */
public record Party(int address, long eui64) {
    /** The system manager and the gateway have the same addresses in every network. */
    public static final Party MANAGER = new Party(1, 0x0246_5700_FF00_0001L);

    public static final Party GATEWAY = new Party(2, 0x0246_5700_FF00_0002L);

    public static final int FIRST_NODE_ADDRESS = 3;

    private static final long LINK_LOCAL_PREFIX = 0xFE80L << 48;
    private static final long SUBNET_PREFIX = 0xFD00L << 48;

    /** One end of the hop between a joining device and its router. */
    public static Party linkLocal(long eui64) {
        return new Party(Address.NONE, eui64);
    }

    public static boolean isOnBackbone(int address) {
        return address == MANAGER.address || address == GATEWAY.address;
    }

    /** The IPv6 address: the EUI-64 behind fe80::/64 while joining, and behind fd00::/64 afterwards. */
    OctetWriter writeIpv6(OctetWriter out) {
        return out.bigEndian(8, address == Address.NONE ? LINK_LOCAL_PREFIX : SUBNET_PREFIX)
                .bigEndian(8, eui64);
    }
}
