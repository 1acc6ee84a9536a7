package org.fieldwave.mac.slot;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** One node's superframes and links. It may be changed at any time; a slot that has begun is finished as it was. */
public final class Schedule {
    static final long NEVER = Long.MAX_VALUE;

    private final List<Cycle> cycles = new ArrayList<>();
    private final Runnable onChange;

    /** A superframe and its links, in order of slot. */
    private static final class Cycle {
        private Superframe superframe;
        private final List<Link> links = new ArrayList<>();

        Cycle(Superframe superframe) {
            this.superframe = superframe;
        }

        int firstLinkFrom(int slot) {
            int low = 0;
            int high = links.size();
            while (low < high) {
                int middle = (low + high) >>> 1;
                if (links.get(middle).slot() < slot) {
                    low = middle + 1;
                } else {
                    high = middle;
                }
            }
            return low;
        }
    }

    Schedule(Runnable onChange) {
        this.onChange = onChange;
    }

    /** Adds a superframe, or replaces the one with its id and keeps the links that still fit. */
    public void put(Superframe superframe) {
        Cycle cycle = cycle(superframe.id());
        if (cycle == null) {
            cycles.add(new Cycle(superframe));
            cycles.sort(Comparator.comparingInt(each -> each.superframe.id()));
        } else {
            cycle.superframe = superframe;
            cycle.links.removeIf(link -> link.slot() >= superframe.slots());
        }
        onChange.run();
    }

    /** Removes a superframe with its links, and tells whether there was one. */
    public boolean removeSuperframe(int id) {
        return cycles.removeIf(cycle -> cycle.superframe.id() == id);
    }

    public Optional<Superframe> superframe(int id) {
        return Optional.ofNullable(cycle(id)).map(cycle -> cycle.superframe);
    }

    public List<Superframe> superframes() {
        return cycles.stream().map(cycle -> cycle.superframe).toList();
    }

    /** Adds a link, unless its superframe is unknown or too short for it. */
    public boolean add(Link link) {
        Cycle cycle = cycle(link.superframeId());
        if (cycle == null || link.slot() < 0 || link.slot() >= cycle.superframe.slots()) {
            return false;
        }
        cycle.links.add(cycle.firstLinkFrom(link.slot() + 1), link);
        onChange.run();
        return true;
    }

    /** Removes the matching links, and tells whether there were any. */
    public boolean removeLinks(Predicate<Link> which) {
        boolean removed = false;
        for (Cycle cycle : cycles) {
            removed |= cycle.links.removeIf(which);
        }
        return removed;
    }

    /** Every link, by superframe and slot. */
    public List<Link> links() {
        return cycles.stream().flatMap(cycle -> cycle.links.stream()).toList();
    }

    public void clear() {
        cycles.clear();
    }

    /** The first slot from {@code asn} on that has a link. This is how idle slots cost nothing. */
    long nextBusySlot(long asn) {
        long next = NEVER;
        for (int c = 0; c < cycles.size(); c++) {
            Cycle cycle = cycles.get(c);
            if (cycle.superframe.active() && !cycle.links.isEmpty()) {
                int slot = cycle.superframe.slotOf(asn);
                int index = cycle.firstLinkFrom(slot);
                int due = index < cycle.links.size()
                        ? cycle.links.get(index).slot()
                        : cycle.links.getFirst().slot() + cycle.superframe.slots();
                next = Math.min(next, asn + due - slot);
            }
        }
        return next;
    }

    /** Replaces the contents of {@code due} by the links of this slot, in order of precedence. */
    void linksAt(long asn, List<Link> due) {
        due.clear();
        for (int c = 0; c < cycles.size(); c++) {
            Cycle cycle = cycles.get(c);
            if (cycle.superframe.active()) {
                int slot = cycle.superframe.slotOf(asn);
                List<Link> links = cycle.links;
                for (int n = cycle.firstLinkFrom(slot);
                        n < links.size() && links.get(n).slot() == slot;
                        n++) {
                    due.add(links.get(n));
                }
            }
        }
    }

    int channel(Link link, long asn) {
        return Objects.requireNonNull(cycle(link.superframeId()))
                .superframe
                .hopping()
                .channel(asn, link.channelOffset());
    }

    private @Nullable Cycle cycle(int id) {
        for (int c = 0; c < cycles.size(); c++) {
            if (cycles.get(c).superframe.id() == id) {
                return cycles.get(c);
            }
        }
        return null;
    }
}
