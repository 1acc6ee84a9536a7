package org.fieldwave.upper.wirelesshart.network;

import org.fieldwave.upper.wirelesshart.packet.Tpdu;

/** What a packet turned out to be. */
public sealed interface Opened {
    /** Authentic, and not seen before. */
    record Fresh(Tpdu tpdu) implements Opened {}

    /** Why a packet is dropped. */
    enum Dropped implements Opened {
        FORGED,
        /** A replay, or a copy that came by a second path. */
        REPEATED,
        MALFORMED
    }
}
