package org.fieldwave.upper.wirelesshart.manager;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.agrona.collections.Int2ObjectHashMap;
import org.fieldwave.mac.wirelesshart.frame.Address;
import org.fieldwave.mac.wirelesshart.link.ChannelMap;
import org.fieldwave.upper.routing.Topology;
import org.fieldwave.upper.routing.UplinkGraph;
import org.fieldwave.upper.scheduling.Cell;
import org.fieldwave.upper.scheduling.SlotPlan;
import org.fieldwave.upper.wirelesshart.command.Command;
import org.fieldwave.upper.wirelesshart.packet.Npdu;

/** The manager's picture of the network: its members, who hears whom, the graph and the schedule. */
final class Mesh {
    /** A cell that nobody wants, but that stays taken until its links have been deleted. */
    private record Leftover(Cell cell, Map<Integer, Command> links) {}

    final Topology topology = new Topology();
    final UplinkGraph graph = new UplinkGraph(topology);
    final SlotPlan plan;
    final CommonSuperframes common;
    /** Members whose entries may differ from what they should hold. */
    final Set<Member> stale = new LinkedHashSet<>();

    /** Members whose record is behind. */
    final Set<Member> unsaved = new LinkedHashSet<>();

    /** Whether an edge has come or gone, or changed its rank, since the source routes were worked out. */
    boolean routesStale;

    private final Int2ObjectHashMap<Member> byNickname = new Int2ObjectHashMap<>();
    private final List<Member> inOrder = new ArrayList<>();
    private final Map<Long, Member> byUniqueId = new HashMap<>();
    private final Map<Integer, Set<Booking>> bookingsAt = new HashMap<>();
    private final List<Leftover> leftovers = new ArrayList<>();

    Mesh(ChannelMap channels) {
        common = new CommonSuperframes(channels);
        plan = common.newPlan();
    }

    void add(Member member) {
        byNickname.put(member.nickname, member);
        byUniqueId.put(member.uniqueId, member);
        inOrder.add(member);
        inOrder.sort(Comparator.comparingInt(each -> each.nickname));
    }

    /** The member with this id, made and given a nickname if it is new. */
    Member enrol(long uniqueId, boolean accessPoint) {
        if (!byUniqueId.containsKey(uniqueId)) {
            add(new Member(uniqueId, inOrder.isEmpty() ? 1 : inOrder.getLast().nickname + 1, accessPoint));
        }
        return withId(uniqueId).orElseThrow();
    }

    int size() {
        return byNickname.size();
    }

    Optional<Member> withId(long uniqueId) {
        return Optional.ofNullable(byUniqueId.get(uniqueId));
    }

    /** The member with this nickname, if it is present. */
    Optional<Member> find(long nickname) {
        return Optional.ofNullable(Address.isLong(nickname) ? null : byNickname.get((int) nickname))
                .filter(Member::isPresent);
    }

    /** For a nickname out of the graph or a booking. */
    Member get(int nickname) {
        return Objects.requireNonNull(byNickname.get(nickname));
    }

    /** In order of nickname. */
    List<Member> present() {
        return inOrder.stream().filter(Member::isPresent).toList();
    }

    int hops(Member member) {
        return graph.pathToRoot(member.nickname).size() - 1;
    }

    /** Every booking that gives this node a link. */
    Set<Booking> bookingsAt(int nickname) {
        return bookingsAt.computeIfAbsent(nickname, _ -> new LinkedHashSet<>());
    }

    void changed(Member member) {
        stale.add(member);
        unsaved.add(member);
    }

    /** Enters a booking whose cell has been reserved. */
    void book(Booking booking) {
        get(booking.owner).bookings.add(booking);
        booking.ends().forEach(end -> bookingsAt(end).add(booking));
        touch(booking);
    }

    void discard(Booking booking) {
        routesStale |= booking.purpose.isEdge() || booking.serviceId == Service.FROM_GATEWAY;
        get(booking.owner).bookings.remove(booking);
        booking.ends().forEach(end -> bookingsAt(end).remove(booking));
        touch(booking);
        keepUntilDeleted(booking.cell, booking.ends().stream().collect(Collectors.toMap(end -> end, booking::linkAt)));
    }

    void keepUntilDeleted(Cell cell, Map<Integer, Command> links) {
        leftovers.add(new Leftover(cell, links));
    }

    void releaseDeletedCells() {
        leftovers.removeIf(leftover -> {
            boolean deleted = leftover.links.entrySet().stream()
                    .noneMatch(link -> get(link.getKey()).mayHold(link.getValue()));
            if (deleted) {
                plan.release(leftover.cell);
            }
            return deleted;
        });
    }

    /** Whether both ends hold their links. That stays so for as long as the booking lasts. */
    boolean isInPlace(Booking booking) {
        if (!booking.inPlace && booking.ends().stream().allMatch(end -> booking.isHeldBy(get(end)))) {
            booking.inPlace = true;
            routesStale |= booking.purpose.isEdge() || booking.serviceId == Service.FROM_GATEWAY;
        }
        return booking.inPlace;
    }

    /** The parents, past or present, with which the member has working links both ways. The best come first. */
    List<Integer> workingParents(Member member) {
        Set<Integer> candidates = new LinkedHashSet<>(graph.parents(member.nickname));
        member.edges().forEach(edge -> candidates.add(edge.parent()));
        return candidates.stream()
                .filter(parent -> member.edges()
                                .filter(edge -> edge.parent() == parent && isInPlace(edge))
                                .count()
                        == 2)
                .toList();
    }

    /** A source route from an access point to the member, by working links; empty if there is none. */
    List<Integer> findRoute(Member member) {
        return findRoute(member, new ArrayList<>());
    }

    /** That route, then one by each other working parent, so that a retry can take another way. */
    List<List<Integer>> findRoutes(Member member) {
        Stream<List<Integer>> others = workingParents(member).stream()
                .map(parent -> get(parent).route)
                .filter(way -> !way.isEmpty() && way.size() < Npdu.MAX_ROUTE_HOPS && !way.contains(member.nickname))
                .map(way ->
                        Stream.concat(way.stream(), Stream.of(member.nickname)).toList());
        return Stream.concat(Stream.of(findRoute(member)), others)
                .filter(route -> !route.isEmpty())
                .distinct()
                .toList();
    }

    /** Whether the cells of a device's setpoints, of those that pass the test, lead to it from this node. */
    boolean leadsDown(int from, Member device, Predicate<Booking> usable) {
        Set<Integer> reached = new HashSet<>(List.of(from));
        List<Cell> cells =
                device.setpointBookings().filter(usable).map(each -> each.cell).toList();
        for (int before = 0; before < reached.size(); ) {
            before = reached.size();
            cells.stream()
                    .filter(cell -> reached.contains(cell.sender()))
                    .forEach(cell -> reached.add(cell.receiver()));
        }
        return reached.contains(device.nickname);
    }

    private List<Integer> findRoute(Member member, List<Integer> below) {
        if (below.contains(member.nickname) || below.size() == Npdu.MAX_ROUTE_HOPS) {
            return List.of();
        }
        below.add(member.nickname);
        List<Integer> route = member.accessPoint ? List.copyOf(below.reversed()) : List.of();
        for (Iterator<Integer> parents = workingParents(member).iterator(); route.isEmpty() && parents.hasNext(); ) {
            route = findRoute(get(parents.next()), below);
        }
        below.removeLast();
        return route;
    }

    private void touch(Booking booking) {
        changed(get(booking.owner));
        booking.ends().forEach(end -> stale.add(get(end)));
    }
}
