package org.fieldwave.upper.wirelesshart.manager;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.fieldwave.upper.scheduling.Cell;
import org.fieldwave.upper.wirelesshart.command.Codes;

/** Books cells under the rules of table 15. */
final class Scheduler {
    private static final String NO_SLOT = "no slot is free along its path";
    private static final int TRIES = 2;
    /** With one more, fewer values have to wait for the next cycle. */
    private static final int LOW_LATENCY_TRIES = 3;

    /** Kept free for the links that a repair needs. */
    private static final int SPARE_LINKS = 8;

    private final Mesh mesh;
    private final Shares shares;
    private final NetworkState.Policy policy;
    private final int managementSlots;
    private final RandomGenerator random;

    Scheduler(Mesh mesh, NetworkState.Policy policy, int managementSlots, RandomGenerator random) {
        this.mesh = mesh;
        this.policy = policy;
        this.managementSlots = managementSlots;
        this.random = random;
        shares = new Shares(mesh);
    }

    /** The share of its slots in which a node has links. */
    double share(int nickname) {
        return shares.inAll(nickname);
    }

    boolean hasRoomForLinks(int nickname, int links) {
        return mesh.bookingsAt(nickname).size() + links + SPARE_LINKS <= mesh.get(nickname).maxLinks;
    }

    /** Books a link from the parent, just after the parent's own from above, and then one back for the reply. */
    boolean bookEdge(Member child, Member parent) {
        List<Booking> old =
                child.edges().filter(edge -> edge.parent() == parent.nickname).toList();
        if (!old.isEmpty() && old.stream().noneMatch(edge -> edge.retired)) {
            return true;
        }
        if (!shares.hasRoomForEdge(parent.nickname) || !shares.hasRoomForEdge(child.nickname)) {
            return false;
        }
        old.forEach(edge -> edge.retired = false);
        if (old.isEmpty()) {
            int from = parent.edges()
                    .findFirst()
                    .map(edge -> edge.cell.slot() + 1)
                    .orElseGet(() -> startIn(managementSlots));
            List<Cell> pair = reserveManagement(
                    Math.max(edgePeriodAt(parent), edgePeriodAt(child)), from, parent.nickname, child.nickname);
            if (pair.isEmpty()) {
                return false;
            }
            mesh.book(new Booking(pair.get(0), Booking.Purpose.FROM_PARENT, child.nickname, Booking.NO_SERVICE));
            mesh.book(new Booking(pair.get(1), Booking.Purpose.TO_PARENT, child.nickname, Booking.NO_SERVICE));
        }
        shares.enforce(parent.nickname);
        shares.enforce(child.nickname);
        return true;
    }

    /** Books a link for advertisements and join responses, and one for join requests. */
    void bookJoining(Member router) {
        int atAccessPoint = mesh.common.hasGatewaySuperframe()
                ? Shares.ACCESS_POINT_JOIN_SLOTS
                : ManagerConfig.SHORTEST_PERIOD_SLOTS;
        int period = router.accessPoint ? Math.min(atAccessPoint, managementSlots) : managementSlots;
        if (shares.hasRoomForEdge(router.nickname)) {
            reserveManagement(period, startIn(period), Cell.ANYONE, router.nickname)
                    .forEach(cell ->
                            mesh.book(new Booking(cell, Booking.Purpose.JOINING, router.nickname, Booking.NO_SERVICE)));
            shares.enforce(router.nickname);
        }
    }

    /** Past its second edge, a node's next ones share their slots of the shortest period, or fast data would find none. */
    private int edgePeriodAt(Member member) {
        long edges = mesh.bookingsAt(member.nickname).stream()
                .filter(each -> each.purpose == Booking.Purpose.TO_PARENT)
                .count();
        return Math.max(
                managementSlots, ManagerConfig.periodWithin(Math.min(edges, 16) * ManagerConfig.SHORTEST_PERIOD_SLOTS));
    }

    /** A cell there and one back, at this period or the first longer one that has them free. Empty if none has. */
    private List<Cell> reserveManagement(int period, int fromSlot, int one, int other) {
        if (period > Shares.SLOWEST_MANAGEMENT_SLOTS) {
            return List.of();
        }
        int from = period > managementSlots
                ? mesh.plan
                        .packedSlot(period, ManagerConfig.SHORTEST_PERIOD_SLOTS, one, other)
                        .orElse(0)
                : fromSlot;
        return mesh.plan
                .reservePath(period, from, List.of(one, other, one), 1)
                .orElseGet(() -> reserveManagement(2 * period, fromSlot, one, other));
    }

    /** The paths that a service should take as the graph now stands: the best, and for process data a second. */
    List<List<Integer>> pathsFor(Member device, Service service) {
        List<Integer> best = mesh.graph.pathToRoot(device.nickname);
        if (best.size() < 2 || !service.needsCells()) {
            return List.of();
        }
        Optional<List<Integer>> second =
                switch (service.id) {
                    case Service.FOR_REQUESTS -> Optional.empty();
                    case Service.FROM_GATEWAY -> apartFrom(best).or(() -> byOtherParent(best));
                    default -> byOtherParent(best);
                };
        return Stream.concat(Stream.of(best), second.stream()).toList();
    }

    /** A path that shares no node with this one but the device, or at least no router. */
    private Optional<List<Integer>> apartFrom(List<Integer> best) {
        return Stream.of(best.subList(1, best.size()), best.subList(1, best.size() - 1))
                .filter(avoided -> !avoided.isEmpty())
                .map(avoided -> mesh.graph.pathAvoiding(best.getFirst(), avoided))
                .filter(path -> !path.isEmpty())
                .findFirst();
    }

    /** A path by another parent, until it meets this one. As in 9.5.3, a device next to an access point takes no detour. */
    private Optional<List<Integer>> byOtherParent(List<Integer> best) {
        return mesh.graph.parents(best.getFirst()).stream()
                .filter(parent -> !parent.equals(best.get(1)))
                .map(mesh.graph::pathToRoot)
                .filter(rest -> !rest.isEmpty() && (best.size() > 2 || rest.size() == 1))
                .findFirst()
                .map(rest -> untilItMeets(rest, best));
    }

    /** Books a service's cells and retires its former ones. Returns the reason if it cannot, and then changes nothing. */
    Optional<String> bookService(Member device, Service service, List<List<Integer>> paths) {
        List<Booking> former = device.bookings.stream()
                .filter(each -> each.serviceId == service.id)
                .toList();
        if (!paths.isEmpty()) {
            Optional<String> refusal = service.id == Service.FOR_REQUESTS
                    ? bookRequests(device, service, paths.getFirst())
                    : bookData(device, service, paths, former);
            if (refusal.isPresent()) {
                return refusal;
            }
        }
        former.forEach(each -> each.retired = true);
        paths.stream().flatMap(List::stream).distinct().forEach(shares::enforce);
        service.paths = paths;
        mesh.changed(device);
        return Optional.empty();
    }

    /** A try and a retry for each hop of the first path, and spares on the second. */
    private Optional<String> bookData(Member device, Service service, List<List<Integer>> paths, List<Booking> former) {
        int period = service.periodSlots();
        int tries = policy.wants(Codes.NETWORK_LOW_LATENCY) ? LOW_LATENCY_TRIES : TRIES;
        boolean down = service.id == Service.FROM_GATEWAY;
        List<Integer> best = down ? paths.getFirst().reversed() : paths.getFirst();
        Optional<String> obstacle = obstacleOn(best, period, tries, former);
        List<Cell> cells = obstacle.isPresent()
                ? List.of()
                : mesh.plan.reservePath(period, startIn(period), best, tries).orElse(List.of());
        if (cells.isEmpty()) {
            return obstacle.or(() -> Optional.of(NO_SLOT));
        }
        for (int n = 0; n < cells.size(); n++) {
            Booking.Purpose purpose = n % tries == 0 ? Booking.Purpose.FIRST_TRY : Booking.Purpose.RETRY;
            mesh.book(new Booking(cells.get(n), purpose, device.nickname, service.id));
        }
        former.forEach(each -> each.retired = true);
        if (paths.size() > 1) {
            // Setpoints are sent by both paths at once. A value takes the second after its tries on the first.
            int from = cells.get(down ? 0 : tries - 1).slot() + 1;
            bookSpares(device, service, down ? paths.getLast().reversed() : paths.getLast(), from, down ? TRIES : 1);
        }
        return Optional.empty();
    }

    /** A link for each hop there and back, as often as is asked or else as there is room for. */
    private Optional<String> bookRequests(Member device, Service service, List<Integer> up) {
        List<Integer> path =
                Stream.concat(up.reversed().stream(), up.stream().skip(1)).toList();
        for (int period = service.periodSlots(); period <= Shares.SLOWEST_MANAGEMENT_SLOTS; period *= 2) {
            double share = 1.0 / period;
            boolean affordable = up.stream()
                    .allMatch(node -> hasRoomForLinks(node, 2 * hopsAt(node, path))
                            && shares.hasRoomForRequests(node, hopsAt(node, path) * share));
            Optional<List<Cell>> cells =
                    affordable ? mesh.plan.reservePath(period, startIn(period), path, 1) : Optional.empty();
            if (cells.isPresent()) {
                cells.get()
                        .forEach(cell ->
                                mesh.book(new Booking(cell, Booking.Purpose.REQUESTS, device.nickname, service.id)));
                return Optional.empty();
            }
        }
        return Optional.of(NO_SLOT);
    }

    private Optional<String> obstacleOn(List<Integer> path, int period, int tries, List<Booking> former) {
        for (int node : path) {
            int hops = hopsAt(node, path);
            Optional<String> obstacle = hasRoomForLinks(node, hops * tries)
                    ? shares.obstacleToService(node, (double) hops / period, hops * (tries - 1.0) / period, former)
                    : Optional.of("there is no room in the link table");
            if (obstacle.isPresent()) {
                return obstacle.map(reason -> reason + " of " + nameOf(node));
            }
        }
        return Optional.empty();
    }

    /** Books all of them, if every node on the path can afford that, or else none. */
    private void bookSpares(Member device, Service service, List<Integer> path, int fromSlot, int firstHopTries) {
        int period = service.periodSlots();
        for (int node : path) {
            int links = hopsAt(node, path) * TRIES;
            if (!hasRoomForLinks(node, 2 * links) || !shares.hasRoomForSpares(node, (double) links / period)) {
                return;
            }
        }
        List<Cell> cells = mesh.plan.reservePath(period, fromSlot, path, TRIES).orElse(List.of());
        for (int n = 0; n < cells.size(); n++) {
            if (n >= firstHopTries && n < TRIES) {
                mesh.plan.release(cells.get(n));
            } else {
                mesh.book(new Booking(cells.get(n), Booking.Purpose.SPARE, device.nickname, service.id));
            }
        }
    }

    /** How many hops of the path start or end at the node. */
    private static int hopsAt(int node, List<Integer> path) {
        return Collections.frequency(path.subList(1, path.size()), node)
                + Collections.frequency(path.subList(0, path.size() - 1), node);
    }

    private String nameOf(int nickname) {
        return mesh.get(nickname).accessPoint ? "access point " + nickname : mesh.get(nickname).tag;
    }

    /** Starting at a multiple of the shortest period packs slow cells into the slots that fast ones cannot use anyway. */
    private int startIn(int period) {
        return ManagerConfig.SHORTEST_PERIOD_SLOTS * random.nextInt(period / ManagerConfig.SHORTEST_PERIOD_SLOTS);
    }

    private static List<Integer> untilItMeets(List<Integer> rest, List<Integer> best) {
        List<Integer> path = new ArrayList<>(List.of(best.getFirst()));
        for (int node : rest) {
            path.add(node);
            if (best.contains(node)) {
                break;
            }
        }
        return List.copyOf(path);
    }
}
