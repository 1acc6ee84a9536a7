package org.fieldwave.mac.lldn.link;

/** What a node counts, and then carries on. */
public enum Trouble {
    /** A frame's check failed. */
    BAD_CHECKS,
    /** A frame was cut short, was not LLDN's, or held a configuration that makes no sense. */
    MALFORMED_FRAMES,
    /** The gateway heard a frame that nobody should have sent at that time, at that length or with that address. */
    STRAY_FRAMES,
    /** A device asked to join that is not in the plan, or is not what the plan says. */
    REFUSED_REQUESTS,
    /** An online device did not hear a beacon. */
    MISSED_BEACONS,
    /** A reading's bit in the group acknowledgement was 0. */
    UNACKNOWLEDGED_READINGS,
    /** A device found a shared slot taken. */
    BUSY_CHANNELS
}
