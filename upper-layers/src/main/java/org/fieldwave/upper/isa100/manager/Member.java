package org.fieldwave.upper.isa100.manager;

import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import org.fieldwave.mac.isa100.table.GraphRow;
import org.fieldwave.mac.isa100.table.LinkKind;
import org.fieldwave.mac.isa100.table.LinkRow;
import org.fieldwave.mac.isa100.table.NeighborRow;
import org.fieldwave.mac.isa100.table.Row;
import org.fieldwave.upper.isa100.node.Backbone;
import org.fieldwave.upper.isa100.object.Item;
import org.fieldwave.upper.isa100.object.Values;
import org.fieldwave.upper.isa100.packet.Party;
import org.fieldwave.upper.isa100.session.Session;
import org.jspecify.annotations.Nullable;

/** What the manager knows of one node, from its admission on. A node that joins again is a new member. */
final class Member {
    /** The place of a row in a node's tables. They sort in the order in which rows must be written. */
    record Place(Item table, int index) implements Comparable<Place> {
        private static final Comparator<Place> ORDER =
                Comparator.comparing(Place::table).thenComparingInt(Place::index);

        static Place of(Row row) {
            return new Place(Item.tableOf(row), row.index());
        }

        @Override
        public int compareTo(Place other) {
            return ORDER.compare(this, other);
        }
    }

    final Party party;
    final String tag;
    final boolean routes;
    final Session session;
    final Optional<SubnetPlan.FixedSlots> fixedSlots;

    /** The rows that the node is known to have. */
    final SortedMap<Place, Row> held = new TreeMap<>();

    /** The level in dBm of each router in its last report. */
    final Map<Integer, Integer> candidates = new TreeMap<>();

    /** Set for a backbone router. */
    Backbone.@Nullable Router wire;

    long publishPeriodNs;
    long setpointPeriodNs;
    boolean wantsDownlinkGraph;

    /** Whether it has proved that it has its keys. Until then nothing is sent to it. */
    boolean confirmed;

    /** Whether the slots for its traffic are reserved. */
    boolean scheduled;

    boolean refusalNoted;

    /** The neighbours that have lost it since it last answered. */
    final Set<Integer> lostBy = new HashSet<>();

    Optional<Values.SessionRow> gatewaySession = Optional.empty();

    /** Whether the gateway has been given the key, and whether it has then read the description. */
    boolean introduced;

    boolean knownToGateway;
    long flushDueNs;

    Member(Party party, String tag, boolean routes, Session session, Optional<SubnetPlan.FixedSlots> fixedSlots) {
        this.party = party;
        this.tag = tag;
        this.routes = routes;
        this.session = session;
        this.fixedSlots = fixedSlots;
    }

    int address() {
        return party.address();
    }

    boolean isRoot() {
        return wire != null;
    }

    boolean isSuspect() {
        return !lostBy.isEmpty();
    }

    /** One alarm may come by chance, and must not move all its children at once. */
    boolean isPresumedDead() {
        return lostBy.size() > 1;
    }

    void hold(Row row) {
        held.put(Place.of(row), row);
    }

    boolean holds(Row row) {
        return row.equals(held.get(Place.of(row)));
    }

    boolean holds(Item table, int index) {
        return held.containsKey(new Place(table, index));
    }

    boolean hasLinkTo(Member other) {
        return held.values().stream()
                .anyMatch(row -> row instanceof LinkRow link
                        && link.kind() == LinkKind.TRANSMIT
                        && link.neighbor() == other.address());
    }

    /** The neighbours that it is known to have in a graph. */
    List<Integer> heldNeighbors(int graph) {
        return held.get(new Place(Item.GRAPH, graph)) instanceof GraphRow row ? row.neighbors() : List.of();
    }

    NeighborRow asNeighbor(boolean clockSource) {
        return new NeighborRow(address(), party.eui64(), clockSource);
    }
}
