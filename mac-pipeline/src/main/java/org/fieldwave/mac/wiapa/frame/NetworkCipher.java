package org.fieldwave.mac.wiapa.frame;

import org.fieldwave.mac.ieee802154.MacHeader;
import org.fieldwave.mac.security.Ccm;
import org.fieldwave.mac.security.Key;
import org.fieldwave.mac.wire.Octets;

/**
 * CCM* under the network key. The nonce is the sender's PAN and short address, the slot number and the MAC sequence
 * number, so a frame is void in any slot but its own. All frames of a contention period use its first slot's number.
 */
public final class NetworkCipher {
    /** Of beacons and MAC commands, which are signed but stay in clear. */
    public static final int SIGNATURE_OCTETS = 4;

    private final Ccm ccm;

    public NetworkCipher(Ccm ccm) {
        this.ccm = ccm;
    }

    public Key key() {
        return ccm.key();
    }

    /** The cipher, made ready for the frame with this header. */
    Ccm at(MacHeader header, long asn) {
        int next = Octets.putLittleEndian(ccm.nonce(), 0, 2, header.pan());
        next = Octets.putLittleEndian(ccm.nonce(), next, 4, header.source());
        next = Octets.putLittleEndian(ccm.nonce(), next, 6, asn);
        Octets.putLittleEndian(ccm.nonce(), next, 1, header.sequence());
        return ccm;
    }
}
