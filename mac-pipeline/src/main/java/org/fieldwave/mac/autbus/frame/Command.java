package org.fieldwave.mac.autbus.frame;

import org.fieldwave.mac.autbus.type.Coded;

/** The command words of status queries and responses (8.2.4.3.3). Those from 0x80 are ours, for 8.3.1.2.4. */
public enum Command implements Coded {
    STATUS_REQUEST(0),
    STATUS_RESPONSE(1),
    DIAGNOSIS_REQUEST(2),
    DIAGNOSIS_RESPONSE(3),
    ABNORMAL_HEARTBEAT(4),
    HEARTBEAT(5),
    ANNOUNCEMENT(6),

    /** Leave the bus, forget the configuration, and join again. */
    LEAVE_AND_RESTART(0x80),

    /** Leave the bus and stay silent. */
    LEAVE_AND_STAY_SILENT(0x81);

    private final int code;

    Command(int code) {
        this.code = code;
    }

    @Override
    public int code() {
        return code;
    }
}
