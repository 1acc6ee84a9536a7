package org.fieldwave.upper.wirelesshart.command;

/** The codes and flags that fields hold. An enum's constants stand in the order of their codes, from 0. */
public final class Codes {
    public static final int LINK_TRANSMIT = 0x01;
    public static final int LINK_RECEIVE = 0x02;
    public static final int LINK_SHARED = 0x04;
    public static final int SUPERFRAME_ACTIVE = 0x01;
    public static final int SUPERFRAME_HANDHELD = 0x80;
    public static final int NEIGHBOUR_TIME_SOURCE = 0x01;
    public static final int NEIGHBOUR_NO_LINKS = 0x80;
    public static final int SERVICE_SOURCE = 0x01;
    public static final int SERVICE_INTERMITTENT = 0x04;
    public static final int NETWORK_LOW_LATENCY = 0x01;
    public static final int NETWORK_LINE_POWERED_BACKBONE = 0x02;
    public static final int POWER_LINE = 0;
    public static final int POWER_BATTERY = 1;

    public enum SessionType {
        UNICAST,
        BROADCAST,
        JOIN
    }

    public enum LinkKind {
        NORMAL,
        DISCOVERY,
        BROADCAST,
        JOIN
    }

    public enum Domain {
        PUBLISH,
        EVENT,
        MAINTENANCE,
        BLOCK_TRANSFER
    }

    public enum Timer {
        DISCOVERY,
        ADVERTISE,
        KEEP_ALIVE,
        PATH_FAILURE,
        HEALTH_REPORT,
        BROADCAST_REPLY,
        MAXIMUM_PACKET_AGE
    }

    public enum CcaMode {
        OFF,
        ENERGY,
        CARRIER,
        BOTH
    }

    public enum WirelessMode {
        IDLE,
        ACTIVE_SEARCH,
        NEGOTIATING,
        QUARANTINED,
        OPERATIONAL,
        SUSPENDED,
        PASSIVE_SEARCH
    }

    public enum DeviceList {
        ACTIVE,
        WHITELIST,
        BLACKLIST
    }

    public enum AccessMode {
        OPEN,
        WHITELIST,
        BLACKLIST,
        WHITELIST_AND_BLACKLIST,
        LOCKDOWN
    }

    /** Where a burst message or an event is published. */
    public enum Publishing {
        OFF,
        WIRED,
        WIRELESS,
        WIRED_AND_WIRELESS,
        HART_IP
    }

    public enum Trigger {
        CONTINUOUS,
        WINDOW,
        RISING,
        FALLING,
        ON_CHANGE
    }

    /** What command 111 asks. The codes are Fieldwave's own. */
    public enum TransferFunction {
        OPEN,
        CLOSE
    }

    private Codes() {}
}
