package org.fieldwave.mac.autbus.manager;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import org.fieldwave.mac.autbus.data.Retrier;
import org.fieldwave.mac.autbus.frame.Field;
import org.fieldwave.mac.autbus.frame.NodeId;
import org.jspecify.annotations.Nullable;

/** The node ids and multicast groups that have been given out, and what is known of each node. */
final class Roster {
    /** A delay that differs by more than this from the average is of another path, and starts a new average. */
    private static final double NEW_PATH_NS = 100;

    private static final double AVERAGING = 0.25;

    /** One node. */
    static final class Entry {
        final int id;
        final long mac;
        final boolean configured;
        boolean online;
        boolean hasLeft;

        /** Whether its id has ever been announced as offline, so that the news of its presence must be kept up. */
        boolean wasAway;

        Retrier.@Nullable Attempts dismissal;
        long heardFrame;
        long queriedFrame;
        double delayNs;
        double averageDelayNs = Double.NaN;

        private Entry(int id, long mac, boolean configured) {
            this.id = id;
            this.mac = mac;
            this.configured = configured;
        }

        void measure(double ns) {
            delayNs = Math.clamp(ns, 0, (double) Field.DELAY_NS.max());
            boolean samePath = Math.abs(delayNs - averageDelayNs) < NEW_PATH_NS;
            averageDelayNs = samePath ? averageDelayNs + AVERAGING * (delayNs - averageDelayNs) : delayNs;
        }
    }

    private final List<Entry> nodes = new ArrayList<>();
    private final List<BitSet> groups = new ArrayList<>();

    /** In the order of their ids, which have no gaps. */
    List<Entry> nodes() {
        return nodes;
    }

    List<BitSet> groups() {
        return groups;
    }

    Optional<Entry> find(int id) {
        return id >= 0 && id < nodes.size() ? Optional.of(nodes.get(id)) : Optional.empty();
    }

    Optional<Entry> withMac(long mac) {
        return nodes.stream().filter(node -> node.mac == mac).findFirst();
    }

    /** Gives out the next id or, when there is none, that of the stranger who has been gone longest. */
    Optional<Entry> add(long mac, boolean configured) {
        if (hasFreeAddress()) {
            nodes.add(new Entry(nodes.size(), mac, configured));
            return Optional.of(nodes.getLast());
        }
        return nodes.stream()
                .filter(node -> node.hasLeft && !node.configured)
                .min(Comparator.comparingLong(node -> node.heardFrame))
                .map(gone -> {
                    nodes.set(gone.id, new Entry(gone.id, mac, configured));
                    nodes.get(gone.id).wasAway = true;
                    return nodes.get(gone.id);
                });
    }

    /** The address of the group of just these nodes, which is made if there is room. */
    OptionalInt groupOf(BitSet members) {
        return groups.contains(members) ? OptionalInt.of(NodeId.ofGroup(groups.indexOf(members))) : addGroup(members);
    }

    OptionalInt addGroup(BitSet members) {
        if (groups.size() == NodeId.MAX_GROUPS || !hasFreeAddress()) {
            return OptionalInt.empty();
        }
        groups.add(members);
        return OptionalInt.of(NodeId.ofGroup(groups.size() - 1));
    }

    private boolean hasFreeAddress() {
        return nodes.size() + groups.size() <= NodeId.LAST;
    }
}
