package org.fieldwave.upper.isa100.manager;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fieldwave.mac.isa100.table.GraphRow;
import org.fieldwave.upper.scheduling.Cell;
import org.fieldwave.upper.scheduling.SlotPlan;

/**
 * Gives each path of the mesh the dedicated slots that its traffic needs. Paths to first parents must have theirs, or the
 * load is refused; paths to spare parents take what is left.
 */
final class Scheduler {
    /** Slots for each packet. One try in five fails when a tenth of all frames is lost. */
    static final double HEADROOM = 2;

    /** The share of a node's packets that each spare parent is expected to take. */
    private static final double SPARE_SHARE = 0.1;

    /** The cells that a path gets, if they are free, for each node behind it, to join and configure it. */
    private static final double MANAGEMENT_CELLS = 0.75;

    /** Both ends must be free in a slot, so a node's last slots are hard to use. */
    private static final double FULLEST = 0.9;

    private static final int EXPECTED_JOINERS = 2;

    /** A path in one direction. A router's advertisements go to {@link Cell#ANYONE}. */
    private record Hop(int sender, int receiver) {
        boolean involves(int node) {
            return node != Cell.ANYONE && (sender == node || receiver == node);
        }
    }

    private final SubnetPlan subnet;
    private final Mesh mesh;
    private final RandomGenerator random;
    private final SlotPlan plan;
    private final Map<Hop, List<Cell>> cells = new LinkedHashMap<>();

    Scheduler(SubnetPlan subnet, Mesh mesh, RandomGenerator random) {
        this.subnet = subnet;
        this.mesh = mesh;
        this.random = random;
        int offsets = subnet.dedicated().channels().length;
        plan = new SlotPlan(offsets);
        Stream.concat(
                        IntStream.range(0, subnet.commonSlots()).boxed(),
                        subnet.fixedSlots().values().stream()
                                .flatMap(fixed -> Stream.of(fixed.transmit(), fixed.receive())))
                .forEach(slot -> IntStream.range(0, offsets)
                        .forEach(offset -> plan.occupy(
                                new Cell(subnet.common().slots(), slot, offset, Cell.ANYONE, Cell.ANYONE))));
    }

    /** The cells that some node has a part in. */
    List<Cell> cells() {
        return cells.values().stream().flatMap(List::stream).toList();
    }

    /** Brings the schedule up to date, and returns the members whose traffic it cannot take. */
    List<Member> update() {
        List<Member> refused = new ArrayList<>();
        fit(demand(true), demand(false));
        for (Member member : mesh.members()) {
            if (member.confirmed
                    && !member.scheduled
                    && !mesh.pathToRoot(member).isEmpty()) {
                member.scheduled = true;
                member.scheduled = admits(member);
                if (!member.scheduled) {
                    refused.add(member);
                }
            }
        }
        fit(demand(true), demand(false));
        return refused;
    }

    private boolean admits(Member member) {
        Map<Hop, Integer> needed = demand(false);
        List<Integer> path = mesh.pathToRoot(member);
        for (int n = 1; n < path.size(); n++) {
            Hop up = new Hop(path.get(n - 1), path.get(n));
            if (!secure(up, needed)
                    || !secure(new Hop(path.get(n), path.get(n - 1)), needed)
                    || overloadsFixedSlots(mesh.get(up.receiver))) {
                return false;
            }
        }
        return true;
    }

    private boolean overloadsFixedSlots(Member router) {
        Map<Integer, Double> loads = new HashMap<>();
        return router.fixedSlots.isPresent()
                && mesh.children(router).stream()
                                .mapToDouble(child -> upwardShare(mesh.get(child), router.address(), loads))
                                .sum()
                        > 1;
    }

    private void fit(Map<Hop, Integer> wanted, Map<Hop, Integer> needed) {
        for (Hop hop : List.copyOf(cells.keySet())) {
            // One cell too many is kept, so that a load on the edge does not cause a write each time that it changes.
            if (wanted.containsKey(hop)
                    || !(isStillUsed(hop.sender, hop.receiver) || isStillUsed(hop.receiver, hop.sender))) {
                trim(hop, wanted.containsKey(hop) ? wanted.get(hop) + 1 : 0);
            }
        }
        needed.keySet().forEach(hop -> secure(hop, needed));
        wanted.forEach(this::grow);
    }

    /** A path to a former parent keeps its cells until the child has its new graph. */
    private boolean isStillUsed(int child, int parent) {
        return mesh.find(parent).isPresent()
                && mesh.find(child)
                        .filter(member -> member.heldNeighbors(GraphRow.UPLINK).contains(parent))
                        .isPresent();
    }

    /** Reserves what a hop needs, if it must by taking from its two ends whatever they do not need. */
    private boolean secure(Hop hop, Map<Hop, Integer> needed) {
        int count = needed.getOrDefault(hop, 0);
        for (Hop other : grow(hop, count) ? List.<Hop>of() : List.copyOf(cells.keySet())) {
            if (other.involves(hop.sender) || other.involves(hop.receiver)) {
                trim(other, needed.getOrDefault(other, 0));
                if (grow(hop, count)) {
                    break;
                }
            }
        }
        return grow(hop, count);
    }

    private boolean grow(Hop hop, int count) {
        List<Cell> own = cells.computeIfAbsent(hop, _ -> new ArrayList<>());
        int slots = subnet.dedicated().slots();
        while (own.size() < count) {
            Optional<Cell> cell = plan.reserve(slots, random.nextInt(slots), hop.sender, hop.receiver);
            if (cell.isEmpty()) {
                return false;
            }
            own.add(cell.get());
        }
        return true;
    }

    private void trim(Hop hop, int count) {
        List<Cell> own = cells.getOrDefault(hop, new ArrayList<>());
        while (own.size() > count) {
            plan.release(own.removeLast());
        }
        if (own.isEmpty()) {
            cells.remove(hop);
        }
    }

    /** How many cells each hop should have: with the spare parents', or without. */
    private Map<Hop, Integer> demand(boolean withSpares) {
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
        if (withSpares) {
            mesh.members().forEach(parent -> addManagementCells(parent, counts));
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
