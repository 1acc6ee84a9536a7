package org.fieldwave.upper.wirelesshart.service;

/** What kind of device a HART identity announces. */
public enum Profile {
    WIRED_DEVICE(1, 0),
    FIELD_DEVICE(129, Profile.RADIO),
    GATEWAY(132, Profile.RADIO | Profile.PROTOCOL_BRIDGE),
    ADAPTER(141, Profile.RADIO | Profile.PROTOCOL_BRIDGE),
    HANDHELD(144, Profile.RADIO);

    /** The flag of a device that has sub-devices. */
    public static final int PROTOCOL_BRIDGE = 0x04;

    private static final int RADIO = 0x08;

    final int code;
    final int flags;

    Profile(int code, int flags) {
        this.code = code;
        this.flags = flags;
    }
}
