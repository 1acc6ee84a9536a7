package org.fieldwave.mac.autbus.frame;

import org.fieldwave.mac.autbus.type.Coded;

/** Whom a message is for, inside its node. */
public enum User implements Coded {
    /** A program that uses the data link layer directly. */
    RAW(0),
    APPLICATION(1),
    ETHERNET(2);

    private final int code;

    User(int code) {
        this.code = code;
    }

    @Override
    public int code() {
        return code;
    }
}
