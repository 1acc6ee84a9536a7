package org.fieldwave.mac.isa100.frame;

import org.agrona.concurrent.UnsafeBuffer;
import org.fieldwave.dsp.Frame;
import org.fieldwave.mac.ieee802154.AddressMode;
import org.fieldwave.mac.ieee802154.MacHeader;
import org.fieldwave.mac.isa100.table.Tai;
import org.fieldwave.mac.node.Transceiver;
import org.fieldwave.mac.security.Ccm;
import org.fieldwave.mac.wire.OctetReader;

/**
 * A view of an acknowledgement, which to 802.15.4 is a data frame without a destination. Free of allocation.
 *
 * <pre>
 * MAC header, [EUI-64] | flags | [arrival] | [slow-hop offset] | [auxiliary] | MIC | FCS
 * </pre>
 */
public final class Ack {
    /** What the receiver did with the frame. */
    public enum Kind {
        ACCEPTED(0),
        CONGESTED(1),
        QUEUE_FULL(2),
        /** It was asked for the time, and doubts its own. */
        CLOCK_STALE(3);

        private static final Kind[] BY_CODE = values();

        final int code;

        Kind(int code) {
            this.code = code;
        }

        public boolean accepts() {
            return this == ACCEPTED || this == CONGESTED;
        }
    }

    static final int HAS_ARRIVAL = 0x80;
    static final int HAS_SLOW_HOP_OFFSET = 0x40;
    static final int KIND_SHIFT = 4;
    static final int HAS_AUXILIARY = 0x08;

    /** Of the low three bits. Implementations differ in the lowest. */
    static final int MARK = 0b010;

    private static final int MARK_MASK = 0b110;

    private final MacHeader mac = new MacHeader();
    private final UnsafeBuffer octets = new UnsafeBuffer(new byte[Transceiver.MAX_PSDU_OCTETS]);
    private final OctetReader in = new OctetReader();
    private final Auxiliary auxiliary = new Auxiliary();
    private final LinkSeal seal = new LinkSeal();
    private int flags;
    private int arrivalTicks;
    private int slowHopOffset;

    /** Returns whether the frame is a well-formed acknowledgement; if not, the accessors mean nothing. */
    public boolean wrap(Frame frame) {
        if (!Dpdu.wrapMac(mac, frame)
                || mac.destinationMode() != AddressMode.NONE
                || mac.sourceMode() == AddressMode.SHORT) {
            return false;
        }
        octets.putBytes(0, frame.octets(), 0, frame.length());
        in.wrap(octets, mac.payloadOffset(), mac.payloadLength() - LinkSeal.MIC_OCTETS);
        flags = in.u8();
        arrivalTicks = hasArrival() ? in.u16le() : 0;
        slowHopOffset = (flags & HAS_SLOW_HOP_OFFSET) != 0 ? ExtUint.read(in) : MacHeader.ABSENT;
        return (flags & MARK_MASK) == MARK
                && auxiliary.read((flags & HAS_AUXILIARY) != 0, in, octets)
                && in.ok()
                && in.remaining() == 0;
    }

    /** Under the key and slot time of the frame that it answers. */
    public boolean verify(Ccm key, long senderEui64, int slotTime, int answeredMic) {
        LinkSeal.putNonce(key, senderEui64, slotTime, sequence());
        return seal.cover(octets, in.position(), mac.payloadOffset() + 1, LinkSeal.MIC_OCTETS, answeredMic)
                .open(key, octets, in.position());
    }

    /** Of the frame that it answers. */
    public int sequence() {
        return mac.sequence();
    }

    /** {@link Address#NONE} unless it was asked for. */
    public long eui64() {
        return mac.source();
    }

    /** {@link MacHeader#ABSENT} unless the EUI-64 was asked for. */
    public int subnet() {
        return mac.pan();
    }

    public Kind kind() {
        return Kind.BY_CODE[flags >> KIND_SHIFT & 3];
    }

    public boolean hasArrival() {
        return (flags & HAS_ARRIVAL) != 0;
    }

    /** The time correction: when the frame's delimiter arrived, counted from the start of the receiver's slot. */
    public long arrivalNs() {
        return Tai.toNs(arrivalTicks, Tai.FINE_BITS);
    }

    /** Which slot of the slow hop that was, or {@link MacHeader#ABSENT} if the sender had it right. */
    public int slowHopOffset() {
        return slowHopOffset;
    }

    public Auxiliary auxiliary() {
        return auxiliary;
    }
}
