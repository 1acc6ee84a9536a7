package org.fieldwave.upper.wirelesshart.hartip;

import java.nio.ByteBuffer;
import java.util.Optional;
import org.fieldwave.mac.wire.OctetReader;
import org.fieldwave.mac.wire.OctetWriter;

/**
 * A HART-IP message. Its fields are plain numbers because a server must echo even those it does not know.
 *
 * <pre>
 * version | type | id | status | sequence (2) | length of the whole (2) | body
 * </pre>
 */
public final class HartIpMessage {
    public static final int VERSION = 1;
    public static final int HEADER_OCTETS = 8;
    /** The longest token-passing frame has 267 octets. */
    public static final int MAX_OCTETS = 512;

    public static final int REQUEST = 0;
    public static final int RESPONSE = 1;
    public static final int PUBLISH = 2;
    public static final int NAK = 15;

    public static final int OPEN_SESSION = 0;
    public static final int CLOSE_SESSION = 1;
    public static final int KEEP_ALIVE = 2;
    public static final int TOKEN_PASSING = 3;

    private final int version;
    private final int type;
    private final int id;
    private final int status;
    private final int sequence;
    private final byte[] body;

    public HartIpMessage(int type, int id, int status, int sequence, byte[] body) {
        this(VERSION, type, id, status, sequence, body.clone());
    }

    private HartIpMessage(int version, int type, int id, int status, int sequence, byte[] body) {
        this.version = version;
        this.type = type;
        this.id = id;
        this.status = status;
        this.sequence = sequence;
        this.body = body;
    }

    /** The length that a header announces. */
    public static int lengthOf(ByteBuffer header) {
        return Short.toUnsignedInt(header.getShort(header.position() + HEADER_OCTETS - 2));
    }

    /** Empty unless the octets are exactly one message. */
    public static Optional<HartIpMessage> parse(byte[] octets) {
        OctetReader in = OctetReader.of(octets);
        int version = in.u8();
        int type = in.u8() & 0xF;
        int id = in.u8();
        int status = in.u8();
        int sequence = in.u16be();
        return in.u16be() == octets.length && in.ok() && octets.length <= MAX_OCTETS
                ? Optional.of(new HartIpMessage(version, type, id, status, sequence, in.rest()))
                : Optional.empty();
    }

    public byte[] toByteArray() {
        return new OctetWriter()
                .u8(version)
                .u8(type)
                .u8(id)
                .u8(status)
                .u16be(sequence)
                .u16be(HEADER_OCTETS + body.length)
                .octets(body)
                .toByteArray();
    }

    HartIpMessage response(int responseStatus, byte[] responseBody) {
        return new HartIpMessage(RESPONSE, id, responseStatus, sequence, responseBody);
    }

    HartIpMessage nak(int reason) {
        return new HartIpMessage(NAK, id, reason, sequence, new byte[0]);
    }

    public int version() {
        return version;
    }

    public int type() {
        return type;
    }

    public int id() {
        return id;
    }

    public int status() {
        return status;
    }

    public int sequence() {
        return sequence;
    }

    public byte[] body() {
        return body.clone();
    }
}
