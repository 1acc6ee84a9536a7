package org.fieldwave.upper.isa100.manager;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.fieldwave.upper.scheduling.Cell;

/** How many cells of each superframe the hops of the mesh should have, for the traffic that they carry. */
final class Demand {
    /** Slots for each packet. One try in five fails when a tenth of all frames is lost. */
    static final double HEADROOM = 2;

    /** The share of a node's packets that each spare parent is expected to take. */
    private static final double SPARE_SHARE = 0.1;

    /** The cells that a path gets, if they are free, for each node behind it, to join and configure it. */
    private static final double MANAGEMENT_CELLS = 0.75;

    /** Both ends must be free in a slot, so a node's last slots are hard to use. */
    private static final double FULLEST = 0.9;

    private static final int EXPECTED_JOINERS = 2;

    private final SubnetPlan subnet;
    private final Mesh mesh;

    Demand(SubnetPlan subnet, Mesh mesh) {
        this.subnet = subnet;
        this.mesh = mesh;
    }

    /** The least with which the contracts can be kept. */
    Map<Hop, Integer> needed() {
        return count(false);
    }

    /** With cells for spare parents and for management. */
    Map<Hop, Integer> wanted() {
        Map<Hop, Integer> counts = count(true);
        mesh.members().forEach(parent -> addManagementCells(parent, counts));
        return counts;
    }

    /** A router with fixed slots can take one packet a cycle from all its children. */
    boolean overloadsFixedSlots(Member router) {
        Map<Integer, Double> loads = new HashMap<>();
        return router.fixedSlots.isPresent()
                && mesh.children(router).stream()
                                .mapToDouble(child -> upwardShare(mesh.get(child), router.address(), loads))
                                .sum()
                        > 1;
    }

    private Map<Hop, Integer> count(boolean withSpares) {
        Map<Hop, Integer> counts = new LinkedHashMap<>();
        Map<Integer, Double> upward = new HashMap<>();
        Map<Hop, Double> downward = downwardLoads();
        for (Member member : mesh.members()) {
            if (member.scheduled && member.routes) {
                counts.put(new Hop(member.address(), Cell.ANYONE), 1);
            }
            List<Integer> parents = member.scheduled ? mesh.parents(member) : List.of();
            for (int rank = 0; rank < parents.size() && (rank == 0 || withSpares); rank++) {
                int parent = parents.get(rank);
                Hop down = new Hop(parent, member.address());
                if (mesh.get(parent).fixedSlots.isEmpty()) {
                    // A spare parent gets slots for half of the load, so that two can stand in for the first.
                    double load = upwardLoad(member, upward) * (rank == 0 ? HEADROOM : HEADROOM / 4);
                    counts.put(new Hop(member.address(), parent), cellsFor(load));
                    counts.put(down, cellsFor(HEADROOM * downward.getOrDefault(down, 0.0)));
                }
            }
        }

        return counts;
    }

    /** Shares out what a parent has to spare among its children, by how many nodes must be joined and configured through each. */
    private void addManagementCells(Member parent, Map<Hop, Integer> counts) {
        int address = parent.address();
        Map<Integer, Integer> weights = new LinkedHashMap<>();
        followersOf(parent)
                .filter(child -> counts.containsKey(new Hop(address, child.address())))
                .forEach(child ->
                        weights.put(child.address(), familySize(child) + (child.routes ? EXPECTED_JOINERS : 0)));
        if (weights.isEmpty()) {
            return;
        }
        int used = counts.entrySet().stream()
                .filter(each -> each.getKey().involves(address))
                .mapToInt(Map.Entry::getValue)
                .sum();
        double free = Math.max(0, FULLEST * (subnet.dedicated().slots() - subnet.commonSlots()) - used);
        double cellsPerNode = Math.min(
                MANAGEMENT_CELLS,
                free / weights.values().stream().mapToInt(Integer::intValue).sum());
        weights.forEach((child, weight) -> {
            int extra = (int) (cellsPerNode * weight);
            // Writes are longer than their answers.
            counts.merge(new Hop(child, address), extra / 4, Integer::sum);
            counts.merge(new Hop(address, child), extra - extra / 4, Integer::sum);
        });
    }

    /** The children whose first parent this is. */
    private Stream<Member> followersOf(Member member) {
        return mesh.children(member).stream()
                .map(mesh::get)
                .filter(child -> mesh.parents(child).getFirst() == member.address());
    }

    private int familySize(Member member) {
        return 1 + followersOf(member).mapToInt(this::familySize).sum();
    }

    private static int cellsFor(double triesPerCycle) {
        return Math.max(1, (int) Math.ceil(triesPerCycle));
    }

    /** The packets that a member sends up in a cycle: publications, answers to setpoints, and its children's. */
    private double upwardLoad(Member member, Map<Integer, Double> known) {
        Double load = known.get(member.address());
        if (load == null) {
            load = member.scheduled ? perCycle(member.publishPeriodNs) + perCycle(member.setpointPeriodNs) : 0;
            for (int child : mesh.children(member)) {
                load += upwardShare(mesh.get(child), member.address(), known);
            }
            known.put(member.address(), load);
        }
        return load;
    }

    private double upwardShare(Member child, int parent, Map<Integer, Double> known) {
        return upwardLoad(child, known) * (mesh.parents(child).indexOf(parent) == 0 ? 1 : SPARE_SHARE);
    }

    private Map<Hop, Double> downwardLoads() {
        Map<Hop, Double> loads = new HashMap<>();
        for (Member member : mesh.members()) {
            List<Integer> path = member.scheduled && member.setpointPeriodNs > 0 ? mesh.pathToRoot(member) : List.of();
            for (int n = 1; n < path.size(); n++) {
                loads.merge(new Hop(path.get(n), path.get(n - 1)), perCycle(member.setpointPeriodNs), Double::sum);
            }
        }
        return loads;
    }

    private double perCycle(long periodNs) {
        return periodNs == 0 ? 0 : (double) subnet.cycleNs() / periodNs;
    }
}
