package org.fieldwave.mac.wirelesshart.frame;

import java.nio.charset.StandardCharsets;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.fieldwave.dsp.Frame;
import org.fieldwave.mac.ieee802154.MacHeader;
import org.fieldwave.mac.security.Ccm;
import org.fieldwave.mac.security.Key;
import org.fieldwave.mac.wire.Octets;

/**
 * A view of a WirelessHART frame, length-checked once and free of allocation. Up to the source it is an 802.15.4 data
 * frame, least significant octet first; after that the most significant comes first.
 *
 * <pre>
 * 0x41 | address modes | ASN mod 256 | network id | dst | src | specifier | payload | MIC | FCS
 *  1          1              1             2        2/8   2/8       1       0..111     4     2
 * </pre>
 */
public final class Dlpdu {
    public static final Key WELL_KNOWN_KEY = Key.of("www.hartcomm.org".getBytes(StandardCharsets.US_ASCII));
    public static final int MAX_OCTETS = 127;
    /** Between two nicknames. Each EUI-64 takes six more. */
    public static final int MAX_PAYLOAD_OCTETS = 111;

    public static final int MIC_OCTETS = 4;
    public static final int ASN_OCTETS = 5;

    public static final int ACK_ACCEPTED = 0;
    public static final int ACK_NO_BUFFER = 61;
    public static final int ACK_NO_ALARM_BUFFER = 62;
    public static final int ACK_PRIORITY_TOO_LOW = 63;

    static final int PRIORITY_SHIFT = 4;
    static final int NETWORK_KEY = 0x08;

    private static final int CONTROL_WITH_NICKNAMES = 0x8841;
    private static final int LONG_ADDRESS_BITS = 0x4400;
    private static final int RESERVED_SPECIFIER_BITS = 0xC0;
    private static final int ACK_OCTETS = 3;

    private final MacHeader header = new MacHeader();
    private DirectBuffer buffer = new UnsafeBuffer();
    private DlpduType type = DlpduType.DATA;
    private int offset;
    private int specifier;

    public boolean wrap(Frame frame) {
        return wrap(frame.octets(), 0, frame.length());
    }

    /** Views a PSDU with its FCS, which is not checked. Returns whether it is well-formed; if not, nothing else holds. */
    public boolean wrap(DirectBuffer source, int start, int length) {
        buffer = source;
        offset = start;
        if (length > MAX_OCTETS
                || !header.wrap(source, start, length)
                || (header.control() & ~LONG_ADDRESS_BITS) != CONTROL_WITH_NICKNAMES
                || header.destinationMode().octets() != Address.octets(destination())
                || header.sourceMode().octets() != Address.octets(source())
                || payloadLength() < 0) {
            return false;
        }
        specifier = Octets.u8(source, header.payloadOffset());
        DlpduType known = DlpduType.of(specifier & 0x7);
        if (known == null || (specifier & RESERVED_SPECIFIER_BITS) != 0) {
            return false;
        }
        type = known;
        return type != DlpduType.ACK || payloadLength() >= ACK_OCTETS;
    }

    /** Whether the MIC holds for a frame sent in this slot. An ACK is sent in the slot of the frame it answers. */
    public boolean verify(Ccm ccm, long asn) {
        putNonce(ccm, asn, source());
        return ccm.verify(buffer, offset, payloadOffset() + payloadLength() - offset, MIC_OCTETS);
    }

    static void putNonce(Ccm ccm, long asn, long source) {
        Octets.putBigEndian(ccm.nonce(), 0, ASN_OCTETS, asn);
        Octets.putBigEndian(ccm.nonce(), ASN_OCTETS, 8, source);
    }

    public DlpduType type() {
        return type;
    }

    public Priority priority() {
        return Priority.of(specifier >> PRIORITY_SHIFT);
    }

    /** Otherwise the MIC is under the {@link #WELL_KNOWN_KEY}. */
    public boolean usesNetworkKey() {
        return (specifier & NETWORK_KEY) != 0;
    }

    /** The low octet of the ASN. */
    public int sequence() {
        return header.sequence();
    }

    public int networkId() {
        return header.destinationPan();
    }

    /** An {@link Address}. */
    public long destination() {
        return header.destination();
    }

    /** An {@link Address}. */
    public long source() {
        return header.source();
    }

    public DirectBuffer buffer() {
        return buffer;
    }

    /** The index in the {@link #buffer}. */
    public int payloadOffset() {
        return header.payloadOffset() + 1;
    }

    public int payloadLength() {
        return header.payloadLength() - 1 - MIC_OCTETS;
    }

    /** Of an ACK: {@link #ACK_ACCEPTED}, or why the frame was refused. */
    public int ackCode() {
        return Octets.u8(buffer, payloadOffset());
    }

    /** Of an ACK: the expected arrival less the actual one, so positive if the frame came early. */
    public int ackTimeAdjustmentUs() {
        return (short) Octets.bigEndian(buffer, payloadOffset() + 1, 2);
    }
}
