package org.fieldwave.upper.isa100.manager;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.fieldwave.mac.isa100.table.Candidate;
import org.fieldwave.mac.isa100.table.GraphRow;
import org.fieldwave.upper.isa100.object.Item;
import org.fieldwave.upper.routing.Topology;
import org.fieldwave.upper.routing.UplinkGraph;

/** The members, who hears whom, and the parents that follow from it. */
final class Mesh {
    private static final int LOST_LEVEL_DBM = -150;

    private final SortedMap<Integer, Member> members = new TreeMap<>();
    private final Topology topology = new Topology();
    private final UplinkGraph uplink = new UplinkGraph(topology);

    /** In order of address. */
    List<Member> members() {
        return List.copyOf(members.values());
    }

    Optional<Member> find(int address) {
        return Optional.ofNullable(members.get(address));
    }

    Member get(int address) {
        return Objects.requireNonNull(members.get(address));
    }

    void addRoot(Member member) {
        members.put(member.address(), member);
        uplink.addRoot(member.address());
    }

    /** Both ends have entered each other in their tables during the join. */
    void addBehind(Member router, Member member) {
        members.put(member.address(), member);
        uplink.setParents(member.address(), List.of(router.address()));
        router.hold(member.asNeighbor(false));
        member.hold(router.asNeighbor(true));
        member.hold(GraphRow.of(GraphRow.UPLINK, List.of(router.address())));
    }

    void remove(Member member) {
        members.remove(member.address());
        uplink.remove(member.address());
        topology.remove(member.address());
    }

    /** Takes a member's candidate table. A path counts while either end lists it, or it is in use. Tells of a change. */
    boolean onCandidates(Member member, List<Candidate> candidates) {
        int address = member.address();
        Map<Integer, Integer> before = Map.copyOf(topology.neighbors(address));
        member.candidates.clear();
        for (Candidate each : candidates) {
            if (members.containsKey(each.address())) {
                member.candidates.put(each.address(), -each.attenuationDb());
                topology.connect(address, each.address(), -each.attenuationDb());
            }
        }
        for (int other : List.copyOf(topology.neighbors(address).keySet())) {
            boolean used = uplink.parents(address).contains(other)
                    || uplink.parents(other).contains(address);
            if (!used
                    && !member.candidates.containsKey(other)
                    && !get(other).candidates.containsKey(address)) {
                topology.disconnect(address, other);
            }
        }
        return !before.equals(topology.neighbors(address));
    }

    /** Until an end lists it again, the path counts as so faint that any other way is better. */
    void onPathLost(Member one, Member other) {
        one.candidates.remove(other.address());
        other.candidates.remove(one.address());
        topology.connect(one.address(), other.address(), LOST_LEVEL_DBM);
    }

    /** Gives each member the best parents that it can have now. One that has no choice keeps what it has. */
    void chooseParents() {
        for (Member member : members.values()) {
            List<Integer> present = parents(member);
            if (member.confirmed && !member.isRoot()) {
                List<Integer> best = uplink.bestParents(
                        member.address(),
                        GraphRow.MOST_NEIGHBORS,
                        other -> present.contains(other) ? !get(other).isPresumedDead() : takesChildren(get(other)));
                if (!best.isEmpty()) {
                    uplink.setParents(member.address(), best);
                }
            }
        }
    }

    /** A router whose own graph is about to change takes none, lest old and new graphs form a loop. */
    private boolean takesChildren(Member router) {
        return !router.isSuspect()
                && router.holds(Item.JOIN_INFO, 0)
                && router.heldNeighbors(GraphRow.UPLINK).equals(parents(router));
    }

    /** As planned, best first. */
    List<Integer> parents(Member member) {
        return uplink.parents(member.address());
    }

    List<Integer> children(Member member) {
        return uplink.children(member.address());
    }

    /** As planned: from the member to a root, or empty. */
    List<Integer> pathToRoot(Member member) {
        return uplink.pathToRoot(member.address());
    }

    /** The planned parents, and the old ones that the member still uses. */
    List<Member> presentAndPlannedParents(Member member) {
        return Stream.concat(parents(member).stream(), member.heldNeighbors(GraphRow.UPLINK).stream())
                .distinct()
                .flatMap(address -> find(address).stream())
                .toList();
    }
}
