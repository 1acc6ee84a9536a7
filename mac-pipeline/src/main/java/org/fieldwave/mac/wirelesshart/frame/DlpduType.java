package org.fieldwave.mac.wirelesshart.frame;

import org.jspecify.annotations.Nullable;

/** What a DLPDU carries: the low three bits of its specifier. */
public enum DlpduType {
    ACK(0),
    ADVERTISE(1),
    KEEP_ALIVE(2),
    DISCONNECT(3),
    DATA(7);

    private final int code;

    DlpduType(int code) {
        this.code = code;
    }

    int code() {
        return code;
    }

    static @Nullable DlpduType of(int code) {
        return switch (code) {
            case 0 -> ACK;
            case 1 -> ADVERTISE;
            case 2 -> KEEP_ALIVE;
            case 3 -> DISCONNECT;
            case 7 -> DATA;
            default -> null;
        };
    }
}
