package org.fieldwave.mac.isa100.frame;

import java.nio.charset.StandardCharsets;
import org.agrona.DirectBuffer;
import org.agrona.MutableDirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.fieldwave.mac.node.Transceiver;
import org.fieldwave.mac.security.Ccm;
import org.fieldwave.mac.security.Key;
import org.fieldwave.mac.wire.Octets;

/**
 * Link security: CCM* with a MIC of four octets. The MIC also covers octets that are not sent: a frame's channel, or
 * the MIC of the frame that an acknowledgement answers. Reusable and free of allocation.
 */
public final class LinkSeal {
    public static final int MIC_OCTETS = 4;

    /** Everyone knows it. It guards the frames of devices that have not joined against accidents, not attacks. */
    public static final Key GLOBAL_KEY = Key.of("ISA 100\0".getBytes(StandardCharsets.UTF_16BE));

    private final UnsafeBuffer covered = new UnsafeBuffer(new byte[Transceiver.MAX_PSDU_OCTETS + MIC_OCTETS]);
    private int coveredLength;
    private int clearEnd;

    LinkSeal() {}

    static void putNonce(Ccm key, long senderEui64, int slotTime, int sequence) {
        int at = Octets.putBigEndian(key.nonce(), 0, 8, senderEui64);
        key.nonce().putByte(Octets.putBigEndian(key.nonce(), at, 4, slotTime), (byte) sequence);
    }

    /** Gathers the frame up to {@code clearEnd}, with the unsent octets put in. What follows is encrypted. */
    LinkSeal cover(DirectBuffer frame, int clearEnd, int unsentAt, int unsentOctets, int unsent) {
        covered.putBytes(0, frame, 0, unsentAt);
        covered.putBytes(
                Octets.putBigEndian(covered, unsentAt, unsentOctets, unsent), frame, unsentAt, clearEnd - unsentAt);
        coveredLength = clearEnd + unsentOctets;
        this.clearEnd = clearEnd;
        return this;
    }

    /** Appends the MIC and the FCS, and returns the PSDU's length. */
    int seal(Ccm key, MutableDirectBuffer frame, int micAt) {
        key.seal(covered, 0, coveredLength, frame, clearEnd, micAt - clearEnd, frame, micAt, MIC_OCTETS);
        return Octets.appendFcs(frame, 0, micAt + MIC_OCTETS);
    }

    boolean open(Ccm key, MutableDirectBuffer frame, int micAt) {
        return key.open(covered, 0, coveredLength, frame, clearEnd, micAt - clearEnd, frame, micAt, MIC_OCTETS);
    }
}
