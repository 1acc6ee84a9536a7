package org.fieldwave.mac.autbus.frame;

import org.fieldwave.mac.autbus.type.Coded;

/** The data services of 8.2.2, by the standard's abbreviations. */
public enum Service implements Coded {
    /** Connectionless, acknowledged. */
    CLMDTA(1),

    /** Connectionless, not acknowledged. */
    CLMDTNA(2),

    /** Connectionless: a request, its response, and an acknowledgement of that. */
    CLMDTRA(3),

    /** Connectionless: a request and its response, neither of them repeated. */
    CLMDTRRNA(4),

    /** On an established channel, acknowledged. */
    CMDTA(5),

    /** On an established channel, not acknowledged. */
    CMDTNA(6);

    private final int code;

    Service(int code) {
        this.code = code;
    }

    @Override
    public int code() {
        return code;
    }

    public boolean needsChannel() {
        return this == CMDTA || this == CMDTNA;
    }

    public boolean isExchange() {
        return this == CLMDTRA || this == CLMDTRRNA;
    }

    /** Whether messages carry a session and a number. */
    public boolean isNumbered() {
        return this != CLMDTNA && this != CMDTNA;
    }

    /** Whether what is lost is sent again. */
    public boolean isAcknowledged() {
        return isNumbered() && this != CLMDTRRNA;
    }
}
