package org.fieldwave.mac.ieee802154;

import org.jspecify.annotations.Nullable;

/** The frame types that have a general MAC header (7.2.1.1). */
public enum FrameType {
    BEACON(0),
    DATA(1),
    ACK(2),
    COMMAND(3),
    MULTIPURPOSE(5);

    private final int code;

    FrameType(int code) {
        this.code = code;
    }

    public int code() {
        return code;
    }

    static @Nullable FrameType of(int code) {
        return switch (code) {
            case 0 -> BEACON;
            case 1 -> DATA;
            case 2 -> ACK;
            case 3 -> COMMAND;
            case 5 -> MULTIPURPOSE;
            default -> null;
        };
    }
}
