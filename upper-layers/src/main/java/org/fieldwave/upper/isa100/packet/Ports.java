package org.fieldwave.upper.isa100.packet;

/** A datagram's UDP ports, each as its offset from 0xF0B0. */
public record Ports(int source, int destination) {
    public static final int BASE = 0xF0B0;
    public static final int DEVICE_MANAGEMENT = 0;
    public static final int SYSTEM_MANAGEMENT = 1;
    public static final int USER = 2;

    public static final Ports JOIN = new Ports(DEVICE_MANAGEMENT, DEVICE_MANAGEMENT);
    public static final Ports TO_MANAGER = new Ports(DEVICE_MANAGEMENT, SYSTEM_MANAGEMENT);
    public static final Ports FROM_MANAGER = TO_MANAGER.reversed();
    public static final Ports PROCESS = new Ports(USER, USER);

    public Ports reversed() {
        return new Ports(destination, source);
    }
}
