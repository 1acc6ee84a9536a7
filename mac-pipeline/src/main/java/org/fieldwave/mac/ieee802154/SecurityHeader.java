package org.fieldwave.mac.ieee802154;

import org.agrona.MutableDirectBuffer;
import org.fieldwave.mac.wire.OctetReader;
import org.fieldwave.mac.wire.Octets;

/** The auxiliary security header (9.4). Reusable: read from a frame, or set and then written. */
public final class SecurityHeader {
    private static final int LEVEL_MASK = 0x7;
    private static final int ENCRYPTED = 0x4;
    private static final int KEY_MODE_SHIFT = 3;
    private static final int COUNTER_SUPPRESSED = 0x20;
    private static final int ASN_IN_NONCE = 0x40;
    private static final int COUNTER_OCTETS = 4;

    private int control;
    private long frameCounter;
    private long keySource;
    private int keyIndex;

    /** Starts a header whose key is implicit. */
    public SecurityHeader set(int level, long frameCounter) {
        control = level & LEVEL_MASK;
        this.frameCounter = frameCounter;
        return key(0, 0, 0);
    }

    /** Mode 1 names the key by its index; modes 2 and 3 add a source of 4 or 8 octets. */
    public SecurityHeader key(int idMode, long source, int index) {
        control = (control & ~(3 << KEY_MODE_SHIFT)) | (idMode & 3) << KEY_MODE_SHIFT;
        keySource = source;
        keyIndex = index;
        return this;
    }

    /** Leaves the counter out: the slot number takes its place in the nonce (2015 only). */
    public SecurityHeader countingSlots() {
        control |= COUNTER_SUPPRESSED | ASN_IN_NONCE;
        return this;
    }

    public int level() {
        return control & LEVEL_MASK;
    }

    public boolean encrypts() {
        return (control & ENCRYPTED) != 0;
    }

    /** 0, 4, 8 or 16 (table 9-6). */
    public int micOctets() {
        return (control & 3) == 0 ? 0 : 2 << (control & 3);
    }

    public boolean hasFrameCounter() {
        return (control & COUNTER_SUPPRESSED) == 0;
    }

    public boolean asnInNonce() {
        return (control & ASN_IN_NONCE) != 0;
    }

    public long frameCounter() {
        return frameCounter;
    }

    public int keyIdMode() {
        return control >> KEY_MODE_SHIFT & 3;
    }

    public int keySourceOctets() {
        return 4 * Math.max(keyIdMode() - 1, 0);
    }

    /** An octet string: the first on the air is the most significant here. */
    public long keySource() {
        return keySource;
    }

    public int keyIndex() {
        return keyIndex;
    }

    void read(OctetReader in, Edition edition) {
        control = in.u8();
        if (edition != Edition.OF_2015) {
            control &= ~(COUNTER_SUPPRESSED | ASN_IN_NONCE);
        }
        frameCounter = hasFrameCounter() ? in.littleEndian(COUNTER_OCTETS) : 0;
        keySource = in.bigEndian(keySourceOctets());
        keyIndex = keyIdMode() == 0 ? 0 : in.u8();
    }

    int write(MutableDirectBuffer buffer, int offset) {
        int at = Octets.putLittleEndian(buffer, offset, 1, control);
        at = Octets.putLittleEndian(buffer, at, hasFrameCounter() ? COUNTER_OCTETS : 0, frameCounter);
        at = Octets.putBigEndian(buffer, at, keySourceOctets(), keySource);
        return Octets.putLittleEndian(buffer, at, keyIdMode() == 0 ? 0 : 1, keyIndex);
    }
}
