package org.fieldwave.mac.lldn.frame;

import java.util.Objects;
import java.util.Optional;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.fieldwave.dsp.Crc16;
import org.fieldwave.dsp.Frame;
import org.fieldwave.mac.wire.OctetReader;
import org.fieldwave.mac.wire.Octets;
import org.fieldwave.mac.wire.layout.Records;

/**
 * A view of a frame with a shortened frame control (4.1). Only {@link #command} and {@link #payload} allocate.
 *
 * <pre>frame control (1) | [2012, if secured: sequence number (1) | security control (1)] | payload | FCS (2)</pre>
 */
public final class ShortFrame {
    static final int FRAME_TYPE = 0b100;
    static final int SUBTYPE_SHIFT = 6;
    static final int ADDRESS_OCTETS = 2;
    static final int DOWNLINK = 0b10;

    /** The mode and the direction come before the group acknowledgement. */
    static final int FIRST_ACK_BIT = 2;

    private static final int OVERHEAD_OCTETS = 1 + Crc16.OCTETS;
    private static final int TYPE_MASK = 0b111;

    /** Not described by the proposal. The standard has security, version and acknowledgement request here. */
    private static final int FLAGS_MASK = 0b11_1000;

    private static final int SECURED = 0b1000;
    private static final int SECURED_HEADER_OCTETS = 3;
    private static final int BEACON_OCTETS_2012 = 4;

    private final Numbering numbering;
    private DirectBuffer octets = new UnsafeBuffer();
    private int payloadOffset;
    private int payloadLength;

    public ShortFrame(Numbering numbering) {
        this.numbering = numbering;
    }

    /** The length of a data frame's PSDU. */
    public static int dataOctets(boolean addressed, int valueOctets) {
        return OVERHEAD_OCTETS + (addressed ? ADDRESS_OCTETS : 0) + valueOctets;
    }

    /** The length of an online beacon's PSDU. */
    public static int onlineBeaconOctets(int slots) {
        return OVERHEAD_OCTETS + Math.ceilDiv(FIRST_ACK_BIT + slots, Byte.SIZE);
    }

    /** Tells whether the frame is of this type and has a whole header. If not, the view must not be read. */
    public boolean wrap(Frame frame) {
        octets = frame.octets();
        if (frame.length() < OVERHEAD_OCTETS || (control() & TYPE_MASK) != FRAME_TYPE) {
            return false;
        }
        payloadOffset = isSecured() ? SECURED_HEADER_OCTETS : 1;
        payloadLength = frame.length() - payloadOffset - Crc16.OCTETS;
        return payloadLength >= 0;
    }

    /** Whether the payload is one that its subtype can have. The methods for each subtype need this to hold. */
    public boolean isWellFormed() {
        if (payloadLength == 0 || (numbering == Numbering.PROPOSAL && (control() & FLAGS_MASK) != 0)) {
            return false;
        }
        return switch (subtype()) {
            case BEACON -> isWellFormedBeacon();
            case COMMAND -> numbering.commandType(firstOctet()) != null;
            case ACK -> numbering.ackType(firstOctet()) != null && (payloadLength == 1) == (ackType() != AckType.GROUP);
            case DATA -> true;
        };
    }

    private boolean isWellFormedBeacon() {
        Mode mode = numbering.mode(firstOctet());
        return numbering == Numbering.PROPOSAL
                ? mode == Mode.ONLINE || payloadLength == 1
                : mode != null && payloadLength >= BEACON_OCTETS_2012;
    }

    public int control() {
        return Octets.u8(octets, 0);
    }

    public Subtype subtype() {
        return numbering.subtype(control() >> SUBTYPE_SHIFT);
    }

    /** Never so in the proposal. */
    public boolean isSecured() {
        return numbering == Numbering.OF_2012 && (control() & SECURED) != 0;
    }

    /** Of a secured frame. */
    public int sequence() {
        return Octets.u8(octets, 1);
    }

    /** 0 if the payload is in clear. */
    public int securityLevel() {
        return isSecured() ? Octets.u8(octets, 2) & 7 : 0;
    }

    /** The PSDU's length. */
    public int length() {
        return payloadOffset + payloadLength + Crc16.OCTETS;
    }

    public OctetReader payload() {
        return OctetReader.of(octets, payloadOffset, payloadLength);
    }

    /** Of a beacon. */
    public Mode mode() {
        return Objects.requireNonNull(numbering.mode(firstOctet()));
    }

    /** Whether the proposal's online beacon turns the actuator slots downlink (4.2.1.2). */
    public boolean isDownlink() {
        return (firstOctet() & DOWNLINK) != 0;
    }

    /** Whether the proposal's online beacon acknowledges a slot of the superframe before (4.2.1.3). */
    public boolean acknowledges(int slot) {
        int bit = FIRST_ACK_BIT + slot;
        return bit / Byte.SIZE < payloadLength
                && (octets.getByte(payloadOffset + bit / Byte.SIZE) >> (bit % Byte.SIZE) & 1) != 0;
    }

    public AckType ackType() {
        return Objects.requireNonNull(numbering.ackType(firstOctet()));
    }

    public boolean isAckOf(AckType type) {
        return subtype() == Subtype.ACK && ackType() == type;
    }

    public CommandType commandType() {
        return Objects.requireNonNull(numbering.commandType(firstOctet()));
    }

    /** Empty if this is no command, or its parameters are not laid out as ours. */
    public Optional<Command> command() {
        if (numbering != Numbering.PROPOSAL || subtype() != Subtype.COMMAND) {
            return Optional.empty();
        }
        OctetReader in = payload();
        in.skip(1);
        Optional<? extends Command> command =
                switch (commandType()) {
                    case DISCOVER_RESPONSE -> Records.read(Command.DiscoverResponse.class, in);
                    case CONFIGURATION_RESPONSE -> Records.read(Command.ConfigurationResponse.class, in);
                    case CONFIGURATION_REQUEST -> Records.read(Command.ConfigurationRequest.class, in);
                    case CTS_SHARED_GROUP, RTS, CTS -> Optional.empty();
                };
        return command.filter(_ -> in.remaining() == 0).map(Command.class::cast);
    }

    /** The size of the value, if this is a data frame from or to the assignment's holder; else 0. */
    public int valueOctets(Assignment assignment) {
        if (subtype() != Subtype.DATA) {
            return 0;
        }
        if (!assignment.addressed()) {
            return payloadLength;
        }
        boolean matches = payloadLength > ADDRESS_OCTETS
                && Octets.littleEndian(octets, payloadOffset, ADDRESS_OCTETS) == assignment.shortAddress();
        return matches ? payloadLength - ADDRESS_OCTETS : 0;
    }

    /** A data frame's reading or setpoint: its last octets, least significant first. */
    public long value(int valueOctets) {
        return Octets.littleEndian(octets, payloadOffset + payloadLength - valueOctets, valueOctets);
    }

    private int firstOctet() {
        return Octets.u8(octets, payloadOffset);
    }
}
