package org.fieldwave.captures.packets;

/** What ends a captured 802.15.4 frame. */
public enum FcsKind {
    NONE(0),
    CRC16(1),
    CRC32(2);

    private final int code;

    FcsKind(int code) {
        this.code = code;
    }

    /** The value in a TAP header. */
    int code() {
        return code;
    }
}
