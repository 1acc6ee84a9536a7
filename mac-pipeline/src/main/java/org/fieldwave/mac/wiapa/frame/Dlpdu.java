package org.fieldwave.mac.wiapa.frame;

import org.agrona.concurrent.UnsafeBuffer;
import org.fieldwave.dsp.Crc16;
import org.fieldwave.dsp.Frame;
import org.fieldwave.mac.ieee802154.Edition;
import org.fieldwave.mac.ieee802154.FrameType;
import org.fieldwave.mac.ieee802154.MacHeader;
import org.fieldwave.mac.node.Transceiver;
import org.fieldwave.mac.wire.OctetReader;
import org.fieldwave.mac.wire.Octets;

/**
 * A view of a received frame, and of the link layer's part of it if it is a data frame (8.4.1). It works on a copy, so
 * that it can decrypt, and allocates nothing.
 *
 * <pre>
 * MAC header | control | payload | MIC (0, 4 or 8) | FCS
 * control: bit 0 command, 1 clock recipient, 2 secured, 3-4 MIC option, 5 our mark
 * </pre>
 */
public final class Dlpdu {
    /** What is left of a PSDU beside short addresses, the control octet and the FCS, for payload and MIC. */
    public static final int ROOM_OCTETS = Transceiver.MAX_PSDU_OCTETS - 9 - 1 - 2;

    static final int COMMAND = 0x01;
    static final int CLOCK_RECIPIENT = 0x02;
    /** A reserved bit that we set. Without it, a secured frame starts exactly as a Zigbee one does. */
    static final int MARK = 0x20;

    private static final int RESERVED = 0xE0;

    private final UnsafeBuffer octets = new UnsafeBuffer(new byte[Transceiver.MAX_PSDU_OCTETS]);
    private final MacHeader header = new MacHeader();
    private final OctetReader reader = new OctetReader();
    private Security security = Security.NONE;
    private int control;

    /** Returns whether the frame has a well-formed MAC header of a kind that WIA-PA uses. */
    public boolean wrap(Frame frame) {
        if (frame.length() > octets.capacity()) {
            return false;
        }
        octets.putBytes(0, frame.octets(), 0, frame.length());
        return header.wrap(octets, 0, frame.length()) && !header.secured() && header.edition() != Edition.OF_2015;
    }

    public MacHeader header() {
        return header;
    }

    /** The MAC payload of a beacon or a MAC command. The reader is reused. */
    public OctetReader macPayload() {
        return reader.wrap(octets, header.payloadOffset(), header.payloadLength());
    }

    /** Whether the last octets could be a signature: in a network without security they are zeros. */
    public boolean endsInSignature() {
        int start = macPayloadEnd() - NetworkCipher.SIGNATURE_OCTETS;
        return start > header.payloadOffset()
                && Octets.littleEndian(octets, start, NetworkCipher.SIGNATURE_OCTETS) != 0;
    }

    /** Whether a beacon or a MAC command ends in the right signature. */
    public boolean isSigned(NetworkCipher cipher, long asn) {
        int signed = macPayloadEnd() - NetworkCipher.SIGNATURE_OCTETS;
        return signed >= header.payloadOffset()
                && cipher.at(header, asn).verify(octets, 0, signed, NetworkCipher.SIGNATURE_OCTETS);
    }

    /** Reads the control octet, and returns whether this is a well-formed data frame. The rest needs that. */
    public boolean readControl() {
        if (header.type() != FrameType.DATA || header.payloadLength() == 0) {
            return false;
        }
        control = Octets.u8(octets, header.payloadOffset());
        Security found = Security.of(control);
        security = found == null ? Security.NONE : found;
        return found != null && payloadLength() > 0;
    }

    public boolean isCommand() {
        return (control & COMMAND) != 0;
    }

    /** Whether the sender takes its time from the receiver. */
    public boolean clockRecipient() {
        return (control & CLOCK_RECIPIENT) != 0;
    }

    /** Whether no reserved bit but our mark is set, and no MIC option without security. */
    public boolean hasUsualControl() {
        return (control & ~(COMMAND | CLOCK_RECIPIENT | MARK)) == security.controlBits();
    }

    /** Whether the reserved bits are as we set them. */
    public boolean isMarked() {
        return (control & RESERVED) == MARK;
    }

    public Security security() {
        return security;
    }

    /** Decrypts a secured frame's payload if its MIC holds for this slot. */
    public boolean open(NetworkCipher cipher, long asn) {
        int start = header.payloadOffset() + 1;
        int length = payloadLength();
        return security != Security.NONE
                && cipher.at(header, asn)
                        .open(octets, 0, start, octets, start, length, octets, start + length, security.micOctets());
    }

    /** The reader is reused. */
    public OctetReader payload() {
        return reader.wrap(octets, header.payloadOffset() + 1, payloadLength());
    }

    /** The same for each retry of a frame, once it is open. */
    public long fingerprint() {
        return (long) header.sequence() << 24
                | payloadLength() << 16
                | Crc16.of(octets, header.payloadOffset() + 1, payloadLength());
    }

    private int payloadLength() {
        return header.payloadLength() - 1 - security.micOctets();
    }

    private int macPayloadEnd() {
        return header.payloadOffset() + header.payloadLength();
    }
}
