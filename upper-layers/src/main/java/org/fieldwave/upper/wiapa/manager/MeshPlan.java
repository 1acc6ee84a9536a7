package org.fieldwave.upper.wiapa.manager;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import org.fieldwave.mac.wiapa.frame.Address;
import org.fieldwave.mac.wiapa.frame.LinkEntry;
import org.fieldwave.mac.wiapa.frame.SuperframeEntry;
import org.fieldwave.mac.wiapa.link.LinkProfile;
import org.fieldwave.mac.wiapa.link.SlotGroup;
import org.fieldwave.upper.routing.Topology;
import org.fieldwave.upper.routing.UplinkGraph;
import org.fieldwave.upper.scheduling.Cell;
import org.fieldwave.upper.scheduling.SlotPlan;
import org.fieldwave.upper.wiapa.packet.Apdu;
import org.fieldwave.upper.wiapa.packet.Route;

/**
 * The manager's routes and slots (6.4.7). The superframe starts with one active period for each cluster, the gateway's
 * first; the rest of it is hopping slots, handed out in groups.
 *
 * <pre>| gateway | first cluster | second | ... | blocks for members, and links between routers |</pre>
 */
public final class MeshPlan {
    /** What a group of four slots carries in a superframe, with room left for retries. */
    private static final double PACKETS_PER_GROUP = 2.5;

    /** Where slots are to spare, a link gets this many times what it needs, so that a backlog soon clears. */
    private static final int HEADROOM = 2;

    private static final int PARENTS = 2;
    /** Slots are laid out so that a packet crosses this many hops in one superframe. */
    private static final int ORDERED_HOPS = 4;

    /** Groups from a sender to a receiver. A cluster's block has anyone for its sender. */
    private record Edge(int sender, int receiver) {}

    private final LinkProfile profile;
    private final List<Integer> heads;
    private final int firstHoppingSlot;
    private final int groups;
    private final int hopChannels;
    private final Topology topology = new Topology();
    private final UplinkGraph graph = new UplinkGraph(topology);
    private final SlotPlan slots;
    private final Map<Edge, List<Cell>> cells = new LinkedHashMap<>();
    /** The links of the first paths, with the packets that each carries in a superframe. */
    private final Map<Edge, Double> needed = new LinkedHashMap<>();
    /** Each router, with the packets that its own cluster sends in a superframe. */
    private final NavigableMap<Integer, Double> loads = new TreeMap<>();

    MeshPlan(LinkProfile profile, List<Integer> heads, int hopChannels) {
        this.heads = heads;
        this.profile = profile;
        this.hopChannels = hopChannels;
        firstHoppingSlot = LinkProfile.ACTIVE_SLOTS * heads.size();
        groups = slotGroups(profile.slots(), heads.size() - 1);
        slots = new SlotPlan(hopChannels);
        graph.addRoot(Address.GATEWAY);
    }

    /** How many groups a superframe has beside its active periods. */
    public static int slotGroups(int superframeSlots, int clusters) {
        return (superframeSlots - LinkProfile.ACTIVE_SLOTS * (clusters + 1)) / SlotGroup.SLOTS;
    }

    Topology topology() {
        return topology;
    }

    /** From a router to the gateway, both included; empty if it is cut off. */
    List<Integer> path(int router) {
        return graph.pathToRoot(router);
    }

    void add(int router, int proxy) {
        loads.put(router, 0.0);
        graph.setParents(router, List.of(proxy));
        fit();
    }

    void remove(int router) {
        loads.remove(router);
        graph.remove(router);
        topology.remove(router);
        resize(new Edge(Cell.ANYONE, router), 0, 0);
        fit();
    }

    /** Gives a router the best parents. Its first is one that it follows already, since it could not be told otherwise. */
    void reconsider(int router, IntPredicate mayRoute, IntPredicate isFollowed) {
        List<Integer> best = new ArrayList<>(graph.bestParents(router, PARENTS, mayRoute));
        List<Integer> present = graph.parents(router).stream()
                .filter(parent -> topology.neighbors(router).containsKey(parent) && isFollowed.test(parent))
                .toList();
        if (best.isEmpty() || present.isEmpty()) {
            return;
        }
        if (!present.contains(best.getFirst())) {
            best = List.of(present.getFirst(), best.getFirst());
        }
        if (!best.equals(graph.parents(router))) {
            graph.setParents(router, best);
            fit();
        }
    }

    /** Finds slots for a cluster's block and for its packets all the way to the gateway, or changes nothing. */
    boolean carry(int router, int blockGroups, double packetsPerSuperframe) {
        Edge block = new Edge(Cell.ANYONE, router);
        int groupsBefore = cellsOf(block).size();
        double loadBefore = loads.getOrDefault(router, 0.0);
        loads.put(router, packetsPerSuperframe);
        boolean fits = insist(block, blockGroups, 0) && (fit() || packetsPerSuperframe <= loadBefore);
        if (!fits) {
            resize(block, groupsBefore, 0);
            loads.put(router, loadBefore);
            fit();
        }
        return fits;
    }

    List<SlotGroup> block(int router) {
        return cellsOf(new Edge(Cell.ANYONE, router)).stream()
                .map(this::groupOf)
                .toList();
    }

    SuperframeEntry superframe() {
        return new SuperframeEntry(0, 1, profile.slots(), true, 0);
    }

    Set<LinkEntry> links(int router) {
        Set<LinkEntry> links = new LinkedHashSet<>();
        links.add(beaconLink(router, LinkEntry.Option.TRANSMIT));
        graph.parents(router).forEach(parent -> links.add(beaconLink(parent, LinkEntry.Option.RECEIVE)));
        for (Cell cell : slots.cells()) {
            if (cell.involves(router) && cell.sender() != Cell.ANYONE) {
                boolean sends = cell.sender() == router;
                SlotGroup group = groupOf(cell);
                LinkEntry pattern = link(
                        group.firstSlot(),
                        sends ? cell.receiver() : cell.sender(),
                        LinkEntry.Cast.UNICAST,
                        sends ? LinkEntry.Option.TRANSMIT : LinkEntry.Option.RECEIVE);
                links.addAll(group.links(pattern, hopChannels));
            }
        }
        return links;
    }

    /** Up by each parent, and down to each router whose path leads through this one. */
    Map<Integer, Route> routes(int router) {
        Map<Integer, Route> routes = new TreeMap<>();
        for (int parent : graph.parents(router)) {
            int id = 1 + routes.size();
            routes.put(id, new Route(id, Address.GATEWAY, parent, Apdu.MANAGEMENT_VCR, 0));
        }
        for (int other : loads.keySet()) {
            List<Integer> path = path(other);
            int place = path.indexOf(router);
            if (place > 0) {
                routes.put(other, new Route(other, other, path.get(place - 1), Apdu.MANAGEMENT_VCR, 0));
            }
        }
        return routes;
    }

    /** Brings the links between routers in line with routes and loads. Tells whether all the first paths have room. */
    private boolean fit() {
        needed.clear();
        loads.forEach((router, load) -> {
            List<Integer> path = path(router);
            for (int hop = 1; hop < path.size(); hop++) {
                needed.merge(new Edge(path.get(hop - 1), path.get(hop)), load, Double::sum);
                needed.putIfAbsent(new Edge(path.get(hop), path.get(hop - 1)), 0.0);
            }
        });
        List<Edge> spare = spareEdges();
        for (Edge edge : List.copyOf(cells.keySet())) {
            if (edge.sender != Cell.ANYONE && !needed.containsKey(edge)) {
                resize(edge, Math.min(cellsOf(edge).size(), spare.contains(edge) ? 1 : 0), 0);
            }
        }
        boolean fits = true;
        for (var need : needed.entrySet()) {
            fits &= insist(need.getKey(), groupsFor(need.getValue()), startOf(need.getKey()));
        }
        spare.forEach(edge -> resize(edge, 1, startOf(edge)));
        needed.forEach((edge, load) -> resize(edge, groupsFor(HEADROOM * load), startOf(edge)));
        return fits;
    }

    private static int groupsFor(double packets) {
        return Math.max(1, (int) Math.ceil(packets / PACKETS_PER_GROUP));
    }

    private List<Edge> spareEdges() {
        return loads.keySet().stream()
                .flatMap(router -> graph.parents(router).stream()
                        .filter(parent -> path(router).indexOf(parent) != 1)
                        .map(parent -> new Edge(router, parent)))
                .toList();
    }

    /** Upward links come the later, and downward ones the sooner, the nearer they are to the gateway. */
    private int startOf(Edge edge) {
        int hops = Math.clamp(path(edge.sender).size() - 1, 0, ORDERED_HOPS);
        boolean upward = graph.parents(edge.sender).contains(edge.receiver);
        return groups * (upward ? ORDERED_HOPS - hops : hops) / ORDERED_HOPS;
    }

    /** Gets at least so many groups: if need be out of the headroom, and then from the redundant paths. */
    private boolean insist(Edge edge, int count, int fromGroup) {
        if (cellsOf(edge).size() >= count || resize(edge, count, fromGroup)) {
            return true;
        }
        needed.forEach((other, load) -> resize(other, Math.min(cellsOf(other).size(), groupsFor(load)), 0));
        if (!resize(edge, count, fromGroup)) {
            spareEdges().stream().filter(spare -> !needed.containsKey(spare)).forEach(spare -> resize(spare, 0, 0));
        }
        return resize(edge, count, fromGroup);
    }

    private boolean resize(Edge edge, int count, int fromGroup) {
        List<Cell> held = cells.computeIfAbsent(edge, _ -> new ArrayList<>());
        while (held.size() > count) {
            slots.release(held.removeLast());
        }
        while (held.size() < count) {
            Optional<Cell> cell = slots.reserve(groups, fromGroup, edge.sender, edge.receiver);
            if (cell.isEmpty()) {
                return false;
            }
            held.add(cell.get());
        }
        return true;
    }

    private List<Cell> cellsOf(Edge edge) {
        return cells.getOrDefault(edge, List.of());
    }

    private SlotGroup groupOf(Cell cell) {
        return new SlotGroup(firstHoppingSlot + SlotGroup.SLOTS * cell.slot(), cell.channelOffset());
    }

    private LinkEntry beaconLink(int head, LinkEntry.Option option) {
        return link(LinkProfile.ACTIVE_SLOTS * heads.indexOf(head), head, LinkEntry.Cast.BROADCAST, option);
    }

    private static LinkEntry link(int slot, int neighbor, LinkEntry.Cast cast, LinkEntry.Option option) {
        LinkEntry.SlotType use =
                cast == LinkEntry.Cast.BROADCAST ? LinkEntry.SlotType.MANAGEMENT : LinkEntry.SlotType.DATA;
        return new LinkEntry(LinkEntry.idOf(slot, 0), neighbor, cast, option, use, slot, 0, 0);
    }
}
