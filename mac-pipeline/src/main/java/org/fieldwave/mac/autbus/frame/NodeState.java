package org.fieldwave.mac.autbus.frame;

import org.fieldwave.mac.autbus.type.Coded;

/** The access status of a node or of the whole bus (table 14). */
public enum NodeState implements Coded {
    INITIALIZING(0),
    RUNNING(1),
    PAUSED(2),
    OFFLINE(3);

    private final int code;

    NodeState(int code) {
        this.code = code;
    }

    @Override
    public int code() {
        return code;
    }
}
