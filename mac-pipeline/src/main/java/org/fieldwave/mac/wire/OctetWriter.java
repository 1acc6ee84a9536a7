package org.fieldwave.mac.wire;

import org.agrona.ExpandableArrayBuffer;

/** Builds a message of any length, away from the hot path. */
public final class OctetWriter {
    private final ExpandableArrayBuffer buffer = new ExpandableArrayBuffer(32);
    private int length;

    public OctetWriter u8(int value) {
        return bigEndian(1, value);
    }

    public OctetWriter u16be(int value) {
        return bigEndian(2, value);
    }

    public OctetWriter u16le(int value) {
        return littleEndian(2, value);
    }

    public OctetWriter bigEndian(int octets, long value) {
        length = Octets.putBigEndian(buffer, length, octets, value);
        return this;
    }

    public OctetWriter littleEndian(int octets, long value) {
        length = Octets.putLittleEndian(buffer, length, octets, value);
        return this;
    }

    public OctetWriter octets(byte[] octets) {
        buffer.putBytes(length, octets);
        length += octets.length;
        return this;
    }

    public int length() {
        return length;
    }

    public byte[] toByteArray() {
        return Octets.copy(buffer, 0, length);
    }
}
