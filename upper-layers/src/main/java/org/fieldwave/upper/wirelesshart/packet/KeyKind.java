package org.fieldwave.upper.wirelesshart.packet;

import org.jspecify.annotations.Nullable;

/** Which kind of key secures an NPDU: its security control octet. */
public enum KeyKind {
    SESSION(0, 1),
    JOIN(1, 4),
    HANDHELD(2, 4);

    private final int code;
    private final int counterOctets;

    KeyKind(int code, int counterOctets) {
        this.code = code;
        this.counterOctets = counterOctets;
    }

    int code() {
        return code;
    }

    /** How much of the 32-bit nonce counter is sent. */
    public int counterOctets() {
        return counterOctets;
    }

    static @Nullable KeyKind of(int code) {
        return switch (code) {
            case 0 -> SESSION;
            case 1 -> JOIN;
            case 2 -> HANDHELD;
            default -> null;
        };
    }
}
