package org.fieldwave.upper.isa100.manager;

import java.util.ArrayList;
import java.util.Comparator;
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
    private final SubnetPlan subnet;
    private final Mesh mesh;
    private final Demand demand;
    private final RandomGenerator random;
    private final SlotPlan plan;
    private final Map<Hop, List<Cell>> cells = new LinkedHashMap<>();

    Scheduler(SubnetPlan subnet, Mesh mesh, RandomGenerator random) {
        this.subnet = subnet;
        this.mesh = mesh;
        this.random = random;
        demand = new Demand(subnet, mesh);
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
        fit(demand.wanted(), demand.needed());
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
        fit(demand.wanted(), demand.needed());
        return refused;
    }

    private boolean admits(Member member) {
        Map<Hop, Integer> needed = demand.needed();
        List<Integer> path = mesh.pathToRoot(member);
        for (int n = 1; n < path.size(); n++) {
            Hop up = new Hop(path.get(n - 1), path.get(n));
            if (!secure(up, needed)
                    || !secure(new Hop(path.get(n), path.get(n - 1)), needed)
                    || demand.overloadsFixedSlots(mesh.get(up.receiver()))) {
                return false;
            }
        }
        return true;
    }

    private void fit(Map<Hop, Integer> wanted, Map<Hop, Integer> needed) {
        for (Hop hop : List.copyOf(cells.keySet())) {
            // One cell too many is kept, so that a load on the edge does not cause a write each time that it changes.
            if (wanted.containsKey(hop)
                    || !(isStillUsed(hop.sender(), hop.receiver()) || isStillUsed(hop.receiver(), hop.sender()))) {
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

    /** Reserves what a hop needs, if it must by taking what others do not need: first at its two ends, then anywhere. */
    private boolean secure(Hop hop, Map<Hop, Integer> needed) {
        int count = needed.getOrDefault(hop, 0);
        if (grow(hop, count)) {
            return true;
        }
        List<Hop> others = new ArrayList<>(cells.keySet());
        others.sort(Comparator.comparing(other -> !other.meets(hop)));
        for (Hop other : others) {
            trim(other, needed.getOrDefault(other, 0));
            if (grow(hop, count)) {
                return true;
            }
        }
        return false;
    }

    private boolean grow(Hop hop, int count) {
        List<Cell> own = cells.computeIfAbsent(hop, _ -> new ArrayList<>());
        int slots = subnet.dedicated().slots();
        while (own.size() < count) {
            Optional<Cell> cell = plan.reserve(slots, random.nextInt(slots), hop.sender(), hop.receiver());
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
}
