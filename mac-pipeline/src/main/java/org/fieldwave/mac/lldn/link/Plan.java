package org.fieldwave.mac.lldn.link;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.fieldwave.mac.lldn.frame.Assignment;
import org.fieldwave.mac.lldn.frame.Identity;
import org.fieldwave.mac.lldn.frame.Superframe;

/**
 * Which device has which slots, as network management has planned it (3.3).
 *
 * @param superframes by channel; all have the same period
 */
public record Plan(Map<Integer, Superframe> superframes, List<Entry> entries) {
    /** One device. */
    public record Entry(String name, Identity identity, int superframesPerReading, Assignment assignment) {}

    public Superframe superframeOf(Entry entry) {
        return Objects.requireNonNull(superframes.get(entry.assignment().channel()));
    }

    public long periodNs() {
        return superframes.values().iterator().next().periodNs();
    }
}
