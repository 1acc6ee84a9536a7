package org.fieldwave.upper.autbus.message;

import org.fieldwave.mac.autbus.type.DataType;

/**
 * An entry of the MAC mapping table (table 94), whose key is the NETWORKID.
 *
 * @param controls whether it is a control device rather than a field device
 * @param ipFlags bit 0 for IPv4, bit 1 for IPv6
 */
public record MacEntry(NetworkId id, int node, boolean controls, int ipFlags, long mac) {
    public static final DataType<MacEntry> TYPE = DataType.struct(
            in -> new MacEntry(NetworkId.TYPE.read(in), in.u8(), in.u8() == 0, in.u8(), in.bigEndian(6)),
            (out, entry) -> {
                NetworkId.TYPE.write(out, entry.id);
                out.u8(entry.node).u8(entry.controls ? 0 : 1).u8(entry.ipFlags).bigEndian(6, entry.mac);
            });
}
