package org.fieldwave.mac.wiapa.link;

/** What a link layer counts. */
public enum LinkEvent {
    /** A first or second retry to the same neighbour. */
    RETRIES,
    REDUNDANT_PATH_RETRIES,
    CONTENTION_RETRIES,
    GUARANTEED_SLOT_FRAMES,
    CHANNEL_CHANGES,
    MALFORMED_FRAMES,
    /** Its MIC failed, as it also does when a frame is replayed in another slot. */
    UNAUTHENTIC_FRAMES,
    REPEATED_FRAMES
}
