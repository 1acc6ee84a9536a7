package org.fieldwave.mac.wirelesshart.frame;

/** A packet's priority, lowest first. */
public enum Priority {
    ALARM(0),
    NORMAL(1),
    PROCESS_DATA(2),
    COMMAND(3);

    private final int code;

    Priority(int code) {
        this.code = code;
    }

    public int code() {
        return code;
    }

    /** From the low two bits. */
    public static Priority of(int code) {
        return switch (code & 3) {
            case 0 -> ALARM;
            case 1 -> NORMAL;
            case 2 -> PROCESS_DATA;
            default -> COMMAND;
        };
    }
}
