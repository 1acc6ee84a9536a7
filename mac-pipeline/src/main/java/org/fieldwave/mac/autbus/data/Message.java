package org.fieldwave.mac.autbus.data;

/** Data as it is handed to its user. */
public final class Message {
    private final int source;
    private final int destination;
    private final int serviceType;
    private final byte[] data;

    Message(int source, int destination, int serviceType, byte[] data) {
        this.source = source;
        this.destination = destination;
        this.serviceType = serviceType;
        this.data = data;
    }

    public int source() {
        return source;
    }

    /** The node, a group or the broadcast address. */
    public int destination() {
        return destination;
    }

    public int serviceType() {
        return serviceType;
    }

    /** The user's to keep. */
    public byte[] data() {
        return data;
    }
}
