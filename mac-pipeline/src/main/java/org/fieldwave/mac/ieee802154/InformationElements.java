package org.fieldwave.mac.ieee802154;

import org.agrona.DirectBuffer;
import org.fieldwave.mac.wire.OctetReader;

/** A cursor over one list of information elements (7.4). */
public final class InformationElements {
    /** Ends the header IEs when payload IEs follow. */
    public static final int HEADER_END_BEFORE_ELEMENTS = 0x7E;
    /** Ends the header IEs when a plain payload follows. */
    public static final int HEADER_END = 0x7F;
    /** The payload IE that holds nested ones. */
    public static final int MLME = 0x1;

    public static final int PAYLOAD_END = 0xF;

    private static final int TYPE_BIT = 0x8000;
    private static final int LONG_LENGTH_BITS = 11;

    /** The three lists, whose descriptors divide their 15 bits differently between length and id. */
    public enum Kind {
        HEADER(7),
        PAYLOAD(LONG_LENGTH_BITS),
        NESTED(8);

        private final int lengthBits;

        Kind(int lengthBits) {
            this.lengthBits = lengthBits;
        }
    }

    private final OctetReader in = new OctetReader();
    private Kind kind = Kind.HEADER;
    private boolean ended;
    private boolean wellFormed;
    private int id;
    private int length;

    public InformationElements wrap(Kind listKind, DirectBuffer buffer, int offset, int listLength) {
        in.wrap(buffer, offset, listLength);
        kind = listKind;
        ended = false;
        wellFormed = true;
        id = -1;
        return this;
    }

    /** Moves to the next element, a terminator included. False at the end, or at a malformed element. */
    public boolean next() {
        if (ended || in.remaining() == 0) {
            return false;
        }
        int descriptor = in.u16le();
        boolean isLong = (descriptor & TYPE_BIT) != 0;
        int lengthBits = isLong ? LONG_LENGTH_BITS : kind.lengthBits;
        length = descriptor & (1 << lengthBits) - 1;
        id = (descriptor & ~TYPE_BIT) >> lengthBits;
        wellFormed = in.skip(length) && in.ok() && (kind == Kind.NESTED || isLong == (kind == Kind.PAYLOAD));
        ended = !wellFormed || isTerminator();
        return wellFormed;
    }

    private boolean isTerminator() {
        return switch (kind) {
            case HEADER -> id == HEADER_END || id == HEADER_END_BEFORE_ELEMENTS;
            case PAYLOAD -> id == PAYLOAD_END;
            case NESTED -> false;
        };
    }

    /** Moves past the list; returns whether it is well-formed. */
    boolean passAll() {
        boolean more = true;
        while (more) {
            more = next();
        }
        return wellFormed;
    }

    boolean payloadElementsFollow() {
        return id == HEADER_END_BEFORE_ELEMENTS;
    }

    int position() {
        return in.position();
    }

    /** The element id, group id or sub-id. Long nested IEs have sub-ids under 0x10, short ones from there on. */
    public int id() {
        return id;
    }

    public int contentOffset() {
        return in.position() - length;
    }

    public int contentLength() {
        return length;
    }
}
