package org.fieldwave.mac.ieee802154;

import org.fieldwave.mac.wire.OctetReader;

/** The auxiliary security header (9.4). A reused view. */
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
}
