package org.fieldwave.upper.wirelesshart.manager;

import java.time.Duration;
import java.util.Optional;
import java.util.Set;
import java.util.function.LongFunction;
import org.fieldwave.mac.security.Key;
import org.fieldwave.mac.wirelesshart.link.ChannelMap;
import org.fieldwave.mac.wirelesshart.link.LinkLayer;

/**
 * What the plant tells its manager.
 *
 * @param joinKeys the join key of each unique id
 * @param managementSlots the period of each parent's and child's links for management; see {@link #isPeriod}
 * @param keyLifetime how often the network key and every session key are changed, if ever
 * @param handhelds the unique ids that may ask for sessions with other devices
 */
public record ManagerConfig(
        int networkId,
        ChannelMap channels,
        LongFunction<Key> joinKeys,
        int managementSlots,
        Optional<Duration> keyLifetime,
        Set<Long> handhelds) {

    /** 250 ms. Every superframe is this times a power of two, so that they form a harmonic chain (9.3.4). */
    public static final int SHORTEST_PERIOD_SLOTS = 25;

    public static final int LONGEST_PERIOD_SLOTS = 6400;

    public static boolean isPeriod(long slots) {
        return slots == periodWithin(slots);
    }

    /** The longest period of the chain that is no longer than this, or else the shortest. */
    public static int periodWithin(long slots) {
        return SHORTEST_PERIOD_SLOTS
                * Integer.highestOneBit(
                        Math.clamp(slots, SHORTEST_PERIOD_SLOTS, LONGEST_PERIOD_SLOTS) / SHORTEST_PERIOD_SLOTS);
    }

    /** A period at which one access point can be the parent of all these devices, but at most 4 s. */
    public static int managementSlotsFor(int devices) {
        return Math.min(400, periodWithin(16L * devices - 1));
    }

    long managementNs() {
        return managementSlots * LinkLayer.SLOT_NS;
    }
}
