package org.fieldwave.mac.isa100.frame;

import org.agrona.DirectBuffer;
import org.agrona.MutableDirectBuffer;
import org.fieldwave.mac.ieee802154.MacHeader;
import org.fieldwave.mac.wire.OctetReader;
import org.fieldwave.mac.wire.Octets;

/** A view of the auxiliary subheader (DAUX) of a frame or an acknowledgement. Each accessor belongs to one kind. */
public final class Auxiliary {
    /** What it holds. */
    public enum Kind {
        NONE,
        ADVERTISEMENT,
        SOLICITATION,
        ACTIVATE_LINK,
        SIGNAL_REPORT
    }

    private static final int KIND_SHIFT = 5;
    private static final int ADVERTISEMENT = 0;
    private static final int SOLICITATION = 1;
    private static final int ACTIVATE_LINK = 2;
    private static final int SIGNAL_REPORT = 3;
    private static final int HAS_SUBNET = 1;
    private static final int LEVEL_BIAS_DB = 64;

    private final Advertisement advertisement = new Advertisement();
    private Kind kind = Kind.NONE;
    private int first;
    private int second;

    Auxiliary() {}

    /** Returns whether it is well-formed. */
    boolean read(boolean present, OctetReader in, DirectBuffer buffer) {
        kind = Kind.NONE;
        if (!present) {
            return true;
        }
        int head = in.u8();
        return switch (head >> KIND_SHIFT) {
            case ADVERTISEMENT -> advertisement.read(head, in, buffer) && hold(Kind.ADVERTISEMENT, 0, 0);
            case SOLICITATION ->
                hold(Kind.SOLICITATION, in.u16le(), (head & HAS_SUBNET) != 0 ? in.u16le() : MacHeader.ABSENT);
            case ACTIVATE_LINK -> hold(Kind.ACTIVATE_LINK, ExtUint.read(in), in.u8());
            case SIGNAL_REPORT -> hold(Kind.SIGNAL_REPORT, (byte) in.u8() - LEVEL_BIAS_DB, in.u8());
            default -> false;
        };
    }

    private boolean hold(Kind kind, int first, int second) {
        this.kind = kind;
        this.first = first;
        this.second = second;
        return true;
    }

    static int writeSolicitation(MutableDirectBuffer out, int offset, int interval, int subnet) {
        out.putByte(offset, (byte) (SOLICITATION << KIND_SHIFT | HAS_SUBNET));
        return Octets.putLittleEndian(out, Octets.putLittleEndian(out, offset + 1, 2, interval), 2, subnet);
    }

    static int writeSignalReport(MutableDirectBuffer out, int offset, int levelDbm, int quality) {
        out.putByte(offset, (byte) (SIGNAL_REPORT << KIND_SHIFT));
        out.putByte(offset + 1, (byte) Math.clamp((long) levelDbm + LEVEL_BIAS_DB, Byte.MIN_VALUE, Byte.MAX_VALUE));
        return Octets.putLittleEndian(out, offset + 2, 1, quality);
    }

    public Kind kind() {
        return kind;
    }

    public Advertisement advertisement() {
        return advertisement;
    }

    public int solicitationInterval() {
        return first;
    }

    /** {@link MacHeader#ABSENT} if any subnet will do. */
    public int solicitedSubnet() {
        return second;
    }

    public int activatedLink() {
        return first;
    }

    public int activationDuration() {
        return second;
    }

    public int levelDbm() {
        return first;
    }

    public int signalQuality() {
        return second;
    }
}
