package org.fieldwave.upper.wiapa.packet;

/** How a request ended (table 20). */
public enum Status {
    SUCCESS,
    /** There is no room, or there are no slots. */
    TRANSACTION_OVERFLOW,
    TRANSACTION_EXPIRED,
    NO_ACK,
    CHANNEL_ACCESS_FAILURE,
    UNAVAILABLE_KEY,
    FAILED_SECURITY_CHECK,
    INVALID_PARAMETER,
    READ_ONLY,
    UNSUPPORTED_ATTRIBUTE,
    NO_BEACON
}
