package org.fieldwave.mac.ieee802154;

import org.jspecify.annotations.Nullable;

/** Which PAN ids a header carries. */
enum PanIds {
    NEITHER(false, false),
    DESTINATION(true, false),
    SOURCE(false, true),
    BOTH(true, true);

    final boolean destination;
    final boolean source;

    PanIds(boolean destination, boolean source) {
        this.destination = destination;
        this.source = source;
    }

    /** By 7.2.1.5 and its table 7-2; null where the edition forbids the combination. */
    static @Nullable PanIds of(Edition edition, AddressMode destination, AddressMode source, boolean compressed) {
        boolean hasDestination = destination != AddressMode.NONE;
        boolean hasSource = source != AddressMode.NONE;
        boolean modern = edition == Edition.OF_2015;
        if (hasDestination && hasSource) {
            if (modern && destination == AddressMode.EXTENDED && source == AddressMode.EXTENDED) {
                return compressed ? NEITHER : DESTINATION;
            }
            return compressed ? DESTINATION : BOTH;
        }
        if (!compressed) {
            return hasDestination ? DESTINATION : hasSource ? SOURCE : NEITHER;
        }
        if (!modern) {
            return null;
        }
        return hasDestination || hasSource ? NEITHER : DESTINATION;
    }
}
