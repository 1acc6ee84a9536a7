package org.fieldwave.mac.lldn.frame;

import org.fieldwave.mac.wire.layout.Wire;

/**
 * What a device says of itself (4.5.1.2).
 *
 * @param valueOctets the size of its readings and setpoints, from which the slot that it needs follows
 */
public record Identity(@Wire(value = 8, hex = true) long eui64, int valueOctets, Kind kind) {
    /** The most that a {@code double} holds exactly. */
    public static final int MAX_VALUE_OCTETS = 6;

    /** A sensor only sends; an actuator also takes setpoints. */
    public enum Kind {
        SENSOR,
        ACTUATOR
    }
}
