package org.fieldwave.captures.packets;

import java.nio.ByteBuffer;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/** One captured packet: a view that is valid until the reader moves on. */
public final class Packet {
    private final UnsafeBuffer data = new UnsafeBuffer(new byte[0]);

    private long number;
    private int linkType;
    private long timeNs;
    private int originalLength;

    Packet() {}

    /** The place in the file, from 1, as Wireshark counts. */
    public long number() {
        return number;
    }

    /** See {@link LinkType}. */
    public int linkType() {
        return linkType;
    }

    /** The time since 1970, UTC. */
    public long timeNs() {
        return timeNs;
    }

    /** The captured bytes, and no more. */
    public DirectBuffer data() {
        return data;
    }

    /** The length on the medium, which is more than was captured if the capture kept only each packet's start. */
    public int originalLength() {
        return originalLength;
    }

    void advance(int linkType, long timeNs, ByteBuffer record, int offset, int length, int originalLength) {
        number++;
        this.linkType = linkType;
        this.timeNs = timeNs;
        this.originalLength = Math.max(length, originalLength);
        data.wrap(record, offset, length);
    }
}
