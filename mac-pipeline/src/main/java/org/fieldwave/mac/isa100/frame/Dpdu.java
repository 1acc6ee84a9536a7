package org.fieldwave.mac.isa100.frame;

import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.fieldwave.dsp.Frame;
import org.fieldwave.mac.ieee802154.AddressMode;
import org.fieldwave.mac.ieee802154.Edition;
import org.fieldwave.mac.ieee802154.FrameType;
import org.fieldwave.mac.ieee802154.MacHeader;
import org.fieldwave.mac.isa100.table.HopPattern;
import org.fieldwave.mac.node.Transceiver;
import org.fieldwave.mac.security.Ccm;
import org.fieldwave.mac.wire.OctetReader;
import org.fieldwave.mac.wire.Octets;

/**
 * A view of any frame but an acknowledgement, length-checked once and free of allocation. It works on a copy, so that
 * it can decrypt.
 *
 * <pre>
 * MAC header | flags | security | key id | [slow-hop offset] | [auxiliary] | [route, addresses, payload] | MIC | FCS
 * </pre>
 */
public final class Dpdu {
    public static final int ACK_WANTED = 0x80;
    public static final int SIGNAL_WANTED = 0x40;
    public static final int EUI64_WANTED = 0x20;
    public static final int CLOCK_WANTED = 0x04;

    /** The delimiter, to which all times on the air refer, ends this long after the preamble starts. */
    public static final long DELIMITER_NS = 160_000;

    /** Where in its slot a sender puts the delimiter. */
    public static final long NOMINAL_DELIMITER_NS = 2_312_000;

    static final int HAS_AUXILIARY = 0x10;
    static final int HAS_SLOW_HOP_OFFSET = 0x08;
    static final int AUTHENTICATED = 0x09;
    static final int ENCRYPTED = 0x0D;

    private static final int VERSION_MASK = 0x03;

    private final MacHeader mac = new MacHeader();
    private final UnsafeBuffer octets = new UnsafeBuffer(new byte[Transceiver.MAX_PSDU_OCTETS]);
    private final OctetReader in = new OctetReader();
    private final Auxiliary auxiliary = new Auxiliary();
    private final RouteHeader route = new RouteHeader();
    private final LinkSeal seal = new LinkSeal();
    private int flags;
    private int security;
    private int keyId;
    private int slowHopOffset;
    private boolean routed;
    private int payloadOffset;
    private int micOffset;

    /** Views the MAC header, and tells whether it is of the plain kind that this protocol uses. */
    static boolean wrapMac(MacHeader mac, Frame frame) {
        return frame.length() <= Transceiver.MAX_PSDU_OCTETS
                && mac.wrap(frame)
                && mac.type() == FrameType.DATA
                && mac.edition() == Edition.OF_2006
                && !mac.secured()
                && !mac.ackRequest()
                && !mac.framePending()
                && mac.payloadLength() > LinkSeal.MIC_OCTETS;
    }

    /** Returns whether the frame is well-formed; if not, the accessors mean nothing. */
    public boolean wrap(Frame frame) {
        if (!wrapMac(mac, frame)) {
            return false;
        }
        octets.putBytes(0, frame.octets(), 0, frame.length());
        micOffset = mac.payloadOffset() + mac.payloadLength() - LinkSeal.MIC_OCTETS;
        in.wrap(octets, mac.payloadOffset(), micOffset - mac.payloadOffset());
        flags = in.u8();
        security = in.u8();
        keyId = in.u8();
        slowHopOffset = has(HAS_SLOW_HOP_OFFSET) ? ExtUint.read(in) : MacHeader.ABSENT;
        if ((flags & VERSION_MASK) != 0
                || (security != AUTHENTICATED && security != ENCRYPTED)
                || !auxiliary.read(has(HAS_AUXILIARY), in, octets)) {
            return false;
        }
        routed = in.remaining() > 0;
        boolean whole = !routed || (route.read(in, source(), destination()) && in.remaining() > 0);
        payloadOffset = in.position();
        return whole && in.ok() && isAddressedAsItsKindAsks();
    }

    private boolean isAddressedAsItsKindAsks() {
        if (mac.destinationMode() != Address.mode(destination()) || mac.sourceMode() != Address.mode(source())) {
            return false;
        } else if (destination() != Address.NONE) {
            return source() != Address.NONE && mac.sourcePan() == MacHeader.ABSENT;
        }
        return !routed
                && (auxiliary.kind() == Auxiliary.Kind.SOLICITATION
                        || (auxiliary.kind() == Auxiliary.Kind.ADVERTISEMENT && mac.sourceMode() == AddressMode.SHORT));
    }

    /** Checks the MIC and, if it holds, decrypts the payload. After that, do not call it again. */
    public boolean open(Ccm key, long senderEui64, int slotTime, int channel) {
        LinkSeal.putNonce(key, senderEui64, slotTime, sequence());
        return seal.cover(
                        octets,
                        encrypted() ? payloadOffset : micOffset,
                        mac.payloadOffset() + 3,
                        1,
                        channel - HopPattern.FIRST_CHANNEL)
                .open(key, octets, micOffset);
    }

    /** Whether one of the {@code _WANTED} flags is set. */
    public boolean has(int flag) {
        return (flags & flag) != 0;
    }

    public int sequence() {
        return mac.sequence();
    }

    /** The PAN id; {@link MacHeader#ABSENT} in a solicitation. */
    public int subnet() {
        return mac.pan();
    }

    public long source() {
        return mac.source();
    }

    /** {@link Address#NONE} in an advertisement or a solicitation. */
    public long destination() {
        return mac.destination();
    }

    /** Whether one end has not joined, and so lacks the subnet's key. */
    public boolean usesGlobalKey() {
        return source() == Address.NONE || !Address.isShort(source()) || !Address.isShort(destination());
    }

    public boolean encrypted() {
        return security == ENCRYPTED;
    }

    public int keyId() {
        return keyId;
    }

    /** Which slot of a slow hop the sender takes it to be, or {@link MacHeader#ABSENT}. */
    public int slowHopOffset() {
        return slowHopOffset;
    }

    public Auxiliary auxiliary() {
        return auxiliary;
    }

    /** Whether it has a route and a payload. */
    public boolean isRouted() {
        return routed;
    }

    public RouteHeader route() {
        return route;
    }

    /** The whole frame. */
    public DirectBuffer octets() {
        return octets;
    }

    public int payloadOffset() {
        return payloadOffset;
    }

    public int payloadLength() {
        return micOffset - payloadOffset;
    }

    public byte[] copyPayload() {
        return Octets.copy(octets, payloadOffset, payloadLength());
    }

    public int mic() {
        return (int) Octets.bigEndian(octets, micOffset, LinkSeal.MIC_OCTETS);
    }
}
