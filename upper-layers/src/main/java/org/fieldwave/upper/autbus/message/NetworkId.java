package org.fieldwave.upper.autbus.message;

import java.util.Arrays;
import java.util.OptionalInt;
import org.fieldwave.mac.autbus.frame.NodeId;
import org.fieldwave.mac.autbus.type.DataType;

/**
 * A NETWORKID (9.2.2.5.1.1).
 *
 * @param domain the bus domain, 1 to 8; a device in none, such as the management node, talks to all of them
 */
public record NetworkId(int domain, int module, int sub) implements Comparable<NetworkId> {
    public static final int NO_DOMAIN = 0;
    public static final int LAST_DOMAIN = 8;
    public static final int ALL_DOMAINS = 0xFF;
    public static final int LAST_MODULE = 0xDFFF;

    /** The module id of the first multicast group, which is the data link layer's first. */
    public static final int FIRST_GROUP = 0xE000;

    public static final int ALL_MODULES = 0xFFFF;

    /** Ours: the initialization id of no domain stands for the management node, whatever its own id is. */
    public static final NetworkId MANAGEMENT = new NetworkId(NO_DOMAIN, 0, 0);

    public static final NetworkId EVERYBODY = new NetworkId(ALL_DOMAINS, ALL_MODULES, 0xFF);

    public static final DataType<NetworkId> TYPE = DataType.struct(
            in -> new NetworkId(in.u8(), in.u16be(), in.u8()),
            (out, id) -> out.u8(id.domain).u16be(id.module).u8(id.sub));

    public static NetworkId ofGroup(int domain, int index) {
        return new NetworkId(domain, FIRST_GROUP + index, 0);
    }

    /** Whether a device may have this id. */
    public boolean isUnicast() {
        return domain >= NO_DOMAIN
                && domain <= LAST_DOMAIN
                && module >= 1
                && module <= LAST_MODULE
                && sub >= 0
                && sub < 0xFF;
    }

    /** The address of the data link layer, if this is a group's or a broadcast id. */
    public OptionalInt commonAddress() {
        if (module >= FIRST_GROUP && module < FIRST_GROUP + NodeId.MAX_GROUPS) {
            return OptionalInt.of(NodeId.ofGroup(module - FIRST_GROUP));
        }
        return module == ALL_MODULES ? OptionalInt.of(NodeId.BROADCAST) : OptionalInt.empty();
    }

    /** The device that this module, or sub-module, is part of. */
    public NetworkId device() {
        return new NetworkId(domain, module, 0);
    }

    /** Whether what is sent to this id is for that device, once the data link layer has brought it there. */
    public boolean covers(NetworkId device) {
        return (domain == ALL_DOMAINS || domain == device.domain)
                && (module == device.module || commonAddress().isPresent());
    }

    /** Whether this device may hear from that domain. */
    public boolean hears(int otherDomain) {
        return domain == otherDomain || domain == NO_DOMAIN || otherDomain == NO_DOMAIN;
    }

    @Override
    public int compareTo(NetworkId other) {
        return Arrays.compare(new int[] {domain, module, sub}, new int[] {other.domain, other.module, other.sub});
    }

    @Override
    public String toString() {
        return domain + "." + module + "." + sub;
    }
}
