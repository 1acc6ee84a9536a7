package org.fieldwave.mac.isa100.frame;

import org.agrona.DirectBuffer;
import org.fieldwave.mac.wire.Octets;

/** The one's complement checksum of RFC 1071, which guards advertisements and unsecured datagrams. */
public final class InternetChecksum {
    private InternetChecksum() {}

    /** Never 0, which stands for no checksum. */
    public static int of(DirectBuffer buffer, int offset, int length) {
        int sum = 0;
        for (int n = 0; n < length; n++) {
            sum += Octets.u8(buffer, offset + n) << (n % 2 == 0 ? 8 : 0);
            sum = (sum & 0xFFFF) + (sum >>> 16);
        }
        return sum == 0xFFFF ? sum : 0xFFFF - sum;
    }
}
