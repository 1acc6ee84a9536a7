package org.fieldwave.mac.ieee802154;

import org.jspecify.annotations.Nullable;

/** The form of an address field (7.2.1.8). */
public enum AddressMode {
    NONE(0, 0),
    SHORT(2, 2),
    EXTENDED(3, 8);

    private final int code;
    private final int octets;

    AddressMode(int code, int octets) {
        this.code = code;
        this.octets = octets;
    }

    public int code() {
        return code;
    }

    public int octets() {
        return octets;
    }

    static @Nullable AddressMode of(int code) {
        return switch (code) {
            case 0 -> NONE;
            case 2 -> SHORT;
            case 3 -> EXTENDED;
            default -> null;
        };
    }
}
