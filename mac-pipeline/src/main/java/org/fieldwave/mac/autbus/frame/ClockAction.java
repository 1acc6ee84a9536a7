package org.fieldwave.mac.autbus.frame;

import org.fieldwave.mac.autbus.type.Coded;

/**
 * The steps of a delay measurement (table 82) and of a synchronization (table 84), which share their codes. A DLPDU
 * belongs to a synchronization if its sequence number is 0.
 */
public enum ClockAction implements Coded {
    REQUEST(0),
    INDICATION(1),
    RESPONSE(2),
    CONFIRMATION(4);

    private final int code;

    ClockAction(int code) {
        this.code = code;
    }

    @Override
    public int code() {
        return code;
    }
}
