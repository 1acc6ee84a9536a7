package org.fieldwave.mac.isa100.frame;

import org.agrona.MutableDirectBuffer;
import org.fieldwave.mac.wire.OctetReader;
import org.fieldwave.mac.wire.Octets;

/** The link layer's number of 15 bits (ExtDLUint): the lowest bit of the first octet says whether a second follows. */
final class ExtUint {
    static final int MAX = 0x7FFF;

    private static final int SHORT_RANGE = 128;

    private ExtUint() {}

    static int read(OctetReader in) {
        int first = in.u8();
        return first / 2 + ((first & 1) == 0 ? 0 : in.u8() * SHORT_RANGE);
    }

    /** Returns the offset after the number. */
    static int write(MutableDirectBuffer out, int offset, int value) {
        return value < SHORT_RANGE
                ? Octets.putLittleEndian(out, offset, 1, 2L * value)
                : Octets.putLittleEndian(out, offset, 2, 2L * value + 1);
    }
}
