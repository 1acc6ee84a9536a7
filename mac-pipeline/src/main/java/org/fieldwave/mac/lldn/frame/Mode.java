package org.fieldwave.mac.lldn.frame;

/** The transmission mode that a beacon announces (table 2). */
public enum Mode {
    ONLINE(0),
    DISCOVERY(1),
    CONFIGURATION(3),
    RESET(7);

    final int bits;

    Mode(int bits) {
        this.bits = bits;
    }
}
