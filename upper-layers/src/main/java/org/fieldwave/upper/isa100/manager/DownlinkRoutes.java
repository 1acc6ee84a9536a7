package org.fieldwave.upper.isa100.manager;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.random.RandomGenerator;
import org.fieldwave.mac.isa100.frame.RouteHeader;
import org.fieldwave.mac.isa100.table.GraphRow;
import org.fieldwave.upper.isa100.object.Item;

/** The graphs and source routes from the backbone to members. They go back along the mesh's ways up. */
final class DownlinkRoutes {
    private final Mesh mesh;

    /** A way from the backbone to a member. */
    record Way(Member root, List<Integer> entries, int hops) {}

    DownlinkRoutes(Mesh mesh) {
        this.mesh = mesh;
    }

    /**
     * The graph that leads to a member, whose id is its address: its uplink graph, backwards. The way by first parents
     * ranks first, since it has the slots, and then the short ways.
     */
    Map<Integer, GraphRow> graphTo(Member target) {
        Map<Integer, List<Integer>> next = new LinkedHashMap<>();
        Deque<Integer> open = new ArrayDeque<>(List.of(target.address()));
        while (!open.isEmpty()) {
            Member child = mesh.get(open.remove());
            for (int parent : mesh.parents(child)) {
                if (child.holds(Item.NEIGHBOR, parent)) {
                    if (!next.containsKey(parent)) {
                        open.add(parent);
                    }
                    next.computeIfAbsent(parent, _ -> new ArrayList<>()).add(child.address());
                }
            }
        }
        List<Integer> path = mesh.pathToRoot(target);
        Map<Integer, GraphRow> rows = new LinkedHashMap<>();
        next.forEach((node, neighbors) -> {
            int place = path.indexOf(node);
            neighbors.sort(Comparator.comparing(neighbor -> place < 1 || !neighbor.equals(path.get(place - 1))));
            rows.put(node, GraphRow.of(target.address(), neighbors));
        });
        return rows;
    }

    /**
     * The way to a member by what nodes are known to hold: along the last downlink graph on its path, and from there by
     * source route. With {@code random} it is a source route by any parents, to get round what has failed unnoticed.
     */
    Optional<Way> wayTo(Member target, Optional<RandomGenerator> random) {
        List<Member> path = new ArrayList<>();
        if (!extend(target, path, new HashSet<>(), random) || path.size() > RouteHeader.MOST_ENTRIES) {
            return Optional.empty();
        }
        List<Integer> entries = new ArrayList<>();
        for (Member hop : path.subList(0, path.size() - 1)) {
            if (!hop.equals(target)) {
                entries.addFirst(hop.address());
            }
            if (random.isEmpty() && hasDownlinkGraph(hop, path.getLast())) {
                entries.addFirst(RouteHeader.graphEntry(hop.address()));
                break;
            }
        }
        return Optional.of(new Way(path.getLast(), entries, path.size() - 1));
    }

    private boolean hasDownlinkGraph(Member target, Member root) {
        Map<Integer, GraphRow> rows = target.wantsDownlinkGraph ? graphTo(target) : Map.of();
        return rows.containsKey(root.address())
                && rows.entrySet().stream()
                        .allMatch(each -> mesh.get(each.getKey()).holds(each.getValue()));
    }

    private boolean extend(Member node, List<Member> path, Set<Member> tried, Optional<RandomGenerator> random) {
        if (!tried.add(node)) {
            return false;
        }
        path.add(node);
        List<Member> parents = new ArrayList<>(mesh.presentAndPlannedParents(node));
        parents.removeIf(
                parent -> !node.holds(Item.NEIGHBOR, parent.address()) || !parent.holds(Item.NEIGHBOR, node.address()));
        random.ifPresent(generator -> Collections.shuffle(parents, generator));
        parents.sort(Comparator.<Member, Boolean>comparing(Member::isSuspect)
                .thenComparing(parent -> random.isEmpty() && !parent.hasLinkTo(node)));
        if (node.isRoot() || parents.stream().anyMatch(parent -> extend(parent, path, tried, random))) {
            return true;
        }
        path.removeLast();
        return false;
    }
}
