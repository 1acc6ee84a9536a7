package org.fieldwave.mac.wiapa.link;

import org.agrona.DirectBuffer;
import org.agrona.MutableDirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.fieldwave.mac.slot.Packet;
import org.fieldwave.mac.wiapa.frame.FrameWriter;
import org.fieldwave.mac.wire.OctetWriter;
import org.fieldwave.mac.wire.Octets;

/** A view of a packet in the engine's queue: its kind, its MAC sequence number, and its payload. */
final class Queued implements FrameWriter.Content {
    static final byte DATA = 0;
    static final byte LINK_COMMAND = 1;
    /** A keep-alive that tries the channel of the head's own active period. It and later kinds only contend. */
    static final byte PROBE = 2;

    static final byte ASSOCIATION_REQUEST = 3;
    static final byte ASSOCIATION_RESPONSE = 4;
    static final byte GTS_REQUEST = 5;

    private static final int PREFIX = 2;

    private DirectBuffer octets = new UnsafeBuffer();
    private int start;
    private int length;
    private int sequence;

    static byte[] pack(byte kind, int sequence, byte[] payload) {
        return new OctetWriter().u8(kind).u8(sequence).octets(payload).toByteArray();
    }

    static byte kindOf(Packet packet) {
        return packet.octets().getByte(0);
    }

    static int sequenceOf(Packet packet) {
        return Octets.u8(packet.octets(), 1);
    }

    static byte[] payloadOf(Packet packet) {
        return Octets.copy(packet.octets(), PREFIX, packet.length() - PREFIX);
    }

    Queued wrap(Packet packet) {
        wrap(sequenceOf(packet), packet.octets());
        start = PREFIX;
        length = packet.length() - PREFIX;
        return this;
    }

    /** Views a payload that was never queued. */
    Queued wrap(int sequenceNumber, DirectBuffer payload) {
        octets = payload;
        start = 0;
        length = payload.capacity();
        sequence = sequenceNumber;
        return this;
    }

    @Override
    public int sequence() {
        return sequence;
    }

    @Override
    public int copyTo(MutableDirectBuffer psdu, int offset) {
        psdu.putBytes(offset, octets, start, length);
        return offset + length;
    }
}
