package org.fieldwave.mac.wiapa.link;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;

/** What link layers have been through. Those of one thread may share one of these. */
public final class LinkCounters {
    /** What is counted. */
    public enum Event {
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

    private final Map<Event, long[]> counts = new EnumMap<>(Event.class);

    public LinkCounters() {
        Arrays.stream(Event.values()).forEach(event -> counts.put(event, new long[1]));
    }

    void count(Event event) {
        Objects.requireNonNull(counts.get(event))[0]++;
    }

    public long of(Event event) {
        return Objects.requireNonNull(counts.get(event))[0];
    }
}
