package org.fieldwave.soapy;

/** The two halves of a radio. */
public enum Direction {
    TX(0),
    RX(1);

    private final int code;

    Direction(int code) {
        this.code = code;
    }

    int code() {
        return code;
    }
}
