package org.fieldwave.mac.wire;

import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/**
 * A cursor over untrusted octets. Reading past the end gives zeros and clears {@link #ok()}, so a parser reads straight
 * through and checks once. Reusable; only {@link #octets} and {@link #rest} allocate.
 */
public final class OctetReader {
    private DirectBuffer buffer = new UnsafeBuffer();
    private int position;
    private int end;
    private boolean ok;

    public static OctetReader of(byte[] octets) {
        return of(new UnsafeBuffer(octets), 0, octets.length);
    }

    public static OctetReader of(DirectBuffer buffer, int offset, int length) {
        return new OctetReader().wrap(buffer, offset, length);
    }

    public OctetReader wrap(DirectBuffer source, int offset, int length) {
        buffer = source;
        position = offset;
        end = offset + Math.max(length, 0);
        ok = length >= 0;
        return this;
    }

    /** Whether every read so far was within bounds. */
    public boolean ok() {
        return ok;
    }

    /** Clears {@link #ok()}: for a parser that has read a value which cannot be. */
    public void fail() {
        ok = false;
    }

    /** The index in the buffer of the next octet. */
    public int position() {
        return position;
    }

    public int remaining() {
        return end - position;
    }

    public int u8() {
        return (int) bigEndian(1);
    }

    public int u16be() {
        return (int) bigEndian(2);
    }

    public int u16le() {
        return (int) littleEndian(2);
    }

    public long bigEndian(int octets) {
        return skip(octets) ? Octets.bigEndian(buffer, position - octets, octets) : 0;
    }

    public long littleEndian(int octets) {
        return skip(octets) ? Octets.littleEndian(buffer, position - octets, octets) : 0;
    }

    /** The next octets, or none if there are too few. */
    public byte[] octets(int count) {
        return skip(count) ? Octets.copy(buffer, position - count, count) : new byte[0];
    }

    public byte[] rest() {
        return octets(remaining());
    }

    /** A reader over the next octets, which this one passes over. */
    public OctetReader slice(int count) {
        int start = position;
        return of(buffer, start, skip(count) ? count : -1);
    }

    /** Returns whether there were that many. */
    public boolean skip(int count) {
        if (count < 0 || count > remaining()) {
            position = end;
            ok = false;
            return false;
        }
        position += count;
        return true;
    }
}
