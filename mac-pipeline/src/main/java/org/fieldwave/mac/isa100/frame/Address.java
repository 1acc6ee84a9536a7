package org.fieldwave.mac.isa100.frame;

import org.fieldwave.mac.ieee802154.AddressMode;
import org.fieldwave.mac.wire.Octets;

/** ISA100.11a link addresses, each held in a {@code long}: a short address if it fits 16 bits, otherwise an EUI-64. */
public final class Address {
    public static final int NONE = 0;

    private Address() {}

    public static AddressMode mode(long address) {
        return address == NONE ? AddressMode.NONE : isShort(address) ? AddressMode.SHORT : AddressMode.EXTENDED;
    }

    public static boolean isShort(long address) {
        return address >>> 16 == 0;
    }

    public static String format(long address) {
        return Octets.hex(address, isShort(address) ? 2 : 8);
    }
}
