package org.fieldwave.upper.wirelesshart.command;

/** The first octet of a response. Codes from 65 on mean something else in each command, so these are not an enum. */
public final class ResponseCode {
    public static final int SUCCESS = 0;
    public static final int INVALID_SELECTION = 2;
    public static final int TOO_LARGE = 3;
    public static final int TOO_SMALL = 4;
    public static final int TOO_FEW_BYTES = 5;
    public static final int DEVICE_ERROR = 6;
    public static final int WRITE_PROTECTED = 7;
    /** A warning: the command was done, with the nearest value possible. */
    public static final int NEAREST_VALUE = 8;

    public static final int ACCESS_RESTRICTED = 16;
    public static final int BUSY = 32;
    public static final int DELAY_STARTED = 33;
    public static final int DELAY_RUNNING = 34;
    public static final int DELAY_DEAD = 35;
    public static final int DELAY_CONFLICT = 36;
    public static final int TOO_LONG = 60;
    public static final int NOT_IMPLEMENTED = 64;
    /** With this bit set, the others tell how the request was garbled on a wire. */
    public static final int COMMUNICATION_ERROR = 0x80;

    private ResponseCode() {}

    /** Whether the command is yet to be done, and should be asked again. */
    public static boolean isPending(int code) {
        return code == BUSY || code == DELAY_STARTED || code == DELAY_RUNNING;
    }

    static String label(int code) {
        return switch (code) {
            case SUCCESS -> "success";
            case INVALID_SELECTION -> "invalid-selection";
            case TOO_LARGE -> "too-large";
            case TOO_SMALL -> "too-small";
            case TOO_FEW_BYTES -> "too-few-bytes";
            case DEVICE_ERROR -> "device-error";
            case WRITE_PROTECTED -> "write-protected";
            case NEAREST_VALUE -> "warning";
            case ACCESS_RESTRICTED -> "access-restricted";
            case BUSY -> "busy";
            case DELAY_STARTED -> "delay-started";
            case DELAY_RUNNING -> "delay-running";
            case DELAY_DEAD -> "delay-dead";
            case DELAY_CONFLICT -> "delay-conflict";
            case TOO_LONG -> "too-long";
            case NOT_IMPLEMENTED -> "not-implemented";
            default -> code >= COMMUNICATION_ERROR ? "communication-error" : "code-" + code;
        };
    }
}
