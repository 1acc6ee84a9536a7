package org.fieldwave.mac.wiapa.frame;

import org.jspecify.annotations.Nullable;

/** How a frame is protected (table 6). With a MIC, its payload is encrypted too. */
public enum Security {
    NONE(0, 0),
    MIC32(0x04, 4),
    MIC64(0x0C, 8);

    private final int controlBits;
    private final int micOctets;

    Security(int controlBits, int micOctets) {
        this.controlBits = controlBits;
        this.micOctets = micOctets;
    }

    int controlBits() {
        return controlBits;
    }

    public int micOctets() {
        return micOctets;
    }

    /** Null for a reserved MIC option. */
    static @Nullable Security of(int control) {
        if ((control & MIC32.controlBits) == 0) {
            return NONE;
        }
        int bits = control & 0x1C;
        return bits == MIC32.controlBits ? MIC32 : bits == MIC64.controlBits ? MIC64 : null;
    }
}
