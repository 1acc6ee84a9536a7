package org.fieldwave.upper.wirelesshart.manager;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.fieldwave.upper.scheduling.Cell;

/** Books cells under the rules of table 15. */
final class Scheduler {
    /** Of a node's slots, the most that first tries of process data may take. */
    private static final double MOST_BURST_SHARE = 0.3;

    /** A second path is left out where it would take a node's schedule beyond this. */
    private static final double MOST_SHARE_FOR_SPARES = 0.5;

    private static final int TRIES = 2;

    /** Kept free for the links that a repair needs. */
    private static final int SPARE_LINKS = 8;

    private final Mesh mesh;
    private final int managementSlots;
    private final RandomGenerator random;

    Scheduler(Mesh mesh, int managementSlots, RandomGenerator random) {
        this.mesh = mesh;
        this.managementSlots = managementSlots;
        this.random = random;
    }

    /** The share of a node's slots that some of its links take. */
    double share(int nickname, Predicate<Booking> which) {
        return mesh.bookingsAt(nickname).stream()
                .filter(booking -> !booking.retired && which.test(booking))
                .mapToDouble(booking -> 1.0 / booking.cell.period())
                .sum();
    }

    boolean hasRoomForLinks(int nickname, int links) {
        return mesh.bookingsAt(nickname).size() + links + SPARE_LINKS <= mesh.get(nickname).maxLinks;
    }

    /** Books a link from the parent, just after the parent's own from above, and then one back for the reply. */
    boolean bookEdge(Member child, Member parent) {
        List<Booking> old =
                child.edges().filter(edge -> edge.parent() == parent.nickname).toList();
        if (!old.isEmpty()) {
            old.forEach(edge -> edge.retired = false);
            return true;
        }
        int from =
                parent.edges().findFirst().map(edge -> edge.cell.slot() + 1).orElseGet(() -> startIn(managementSlots));
        List<Integer> thereAndBack = List.of(parent.nickname, child.nickname, parent.nickname);
        Optional<List<Cell>> cells = mesh.plan.reservePath(managementSlots, from, thereAndBack, 1);
        cells.ifPresent(pair -> {
            mesh.book(new Booking(pair.get(0), Booking.Purpose.FROM_PARENT, child.nickname, Booking.NO_SERVICE));
            mesh.book(new Booking(pair.get(1), Booking.Purpose.TO_PARENT, child.nickname, Booking.NO_SERVICE));
        });
        return cells.isPresent();
    }

    /** Books a link for advertisements and join responses, and one for join requests. */
    void bookJoining(Member router) {
        int period = router.accessPoint ? ManagerConfig.SHORTEST_PERIOD_SLOTS : managementSlots;
        mesh.plan
                .reservePath(period, startIn(period), List.of(Cell.ANYONE, router.nickname, Cell.ANYONE), 1)
                .ifPresent(cells -> cells.forEach(cell ->
                        mesh.book(new Booking(cell, Booking.Purpose.JOINING, router.nickname, Booking.NO_SERVICE))));
    }

    /** The paths that a service should take as the graph now stands: the best, and for data a second. */
    List<List<Integer>> pathsFor(Member device, Service service) {
        List<Integer> best = mesh.graph.pathToRoot(device.nickname);
        if (best.size() < 2 || !service.needsCells()) {
            return List.of();
        }
        Optional<List<Integer>> spare = mesh.graph.parents(device.nickname).stream()
                .filter(parent -> service.id != Service.FROM_GATEWAY && !parent.equals(best.get(1)))
                .map(mesh.graph::pathToRoot)
                // As in 9.5.3, a device next to an access point gets no slots for a detour.
                .filter(rest -> !rest.isEmpty() && (best.size() > 2 || rest.size() == 1))
                .findFirst()
                .map(rest -> untilItMeets(device.nickname, rest, best));
        return Stream.concat(Stream.of(best), spare.stream()).toList();
    }

    /**
     * Books a try and a retry for each hop of the first path, and one more try by the second. The service's former cells
     * are retired. Returns the reason if it cannot be done, and then changes nothing.
     */
    Optional<String> bookService(Member device, Service service, List<List<Integer>> paths) {
        List<Booking> former = device.bookings.stream()
                .filter(each -> each.serviceId == service.id)
                .toList();
        int period = service.periodSlots();
        if (!paths.isEmpty()) {
            List<Integer> best =
                    service.id == Service.FROM_GATEWAY ? paths.getFirst().reversed() : paths.getFirst();
            Optional<String> obstacle = obstacleOn(best, period, former);
            Optional<List<Cell>> cells = obstacle.isPresent()
                    ? Optional.empty()
                    : mesh.plan.reservePath(period, startIn(period), best, TRIES);
            if (cells.isEmpty()) {
                return obstacle.or(() -> Optional.of("no slot is free along its path"));
            }
            for (int n = 0; n < cells.get().size(); n++) {
                Booking.Purpose purpose = n % TRIES == 0 ? Booking.Purpose.FIRST_TRY : Booking.Purpose.RETRY;
                mesh.book(new Booking(cells.get().get(n), purpose, device.nickname, service.id));
            }
            paths.stream()
                    .skip(1)
                    .forEach(spare ->
                            bookSpare(device, service, spare, cells.get().get(TRIES - 1)));
        }
        former.forEach(each -> each.retired = true);
        service.paths = paths;
        mesh.changed(device);
        return Optional.empty();
    }

    private Optional<String> obstacleOn(List<Integer> path, int period, List<Booking> former) {
        for (int n = 0; n < path.size(); n++) {
            int node = path.get(n);
            int hops = n == 0 || n == path.size() - 1 ? 1 : 2;
            double share = share(node, each -> each.purpose == Booking.Purpose.FIRST_TRY && !former.contains(each));
            if (share + (double) hops / period > MOST_BURST_SHARE + 1e-9) {
                return Optional.of("process data would take more than 30 % of the slots of " + nameOf(node));
            }
            if (!hasRoomForLinks(node, hops * TRIES)) {
                return Optional.of("the link table of " + nameOf(node) + " is full");
            }
        }
        return Optional.empty();
    }

    private void bookSpare(Member device, Service service, List<Integer> path, Cell after) {
        int period = after.period();
        boolean affordable = path.stream()
                .allMatch(node -> hasRoomForLinks(node, 4 * TRIES)
                        && share(node, each -> each.serviceId != Booking.NO_SERVICE) + 2.0 * TRIES / period
                                <= MOST_SHARE_FOR_SPARES);
        Optional<Cell> first =
                affordable ? mesh.plan.reserve(period, after.slot() + 1, path.get(0), path.get(1)) : Optional.empty();
        first.ifPresent(cell -> {
            Optional<List<Cell>> rest =
                    mesh.plan.reservePath(period, cell.slot() + 1, path.subList(1, path.size()), TRIES);
            rest.ifPresentOrElse(
                    cells -> Stream.concat(Stream.of(cell), cells.stream())
                            .forEach(each ->
                                    mesh.book(new Booking(each, Booking.Purpose.RETRY, device.nickname, service.id))),
                    () -> mesh.plan.release(cell));
        });
    }

    private String nameOf(int nickname) {
        return mesh.get(nickname).accessPoint ? "access point " + nickname : mesh.get(nickname).tag;
    }

    /** Starting at a multiple of the shortest period packs slow cells into the slots that fast ones cannot use anyway. */
    private int startIn(int period) {
        return ManagerConfig.SHORTEST_PERIOD_SLOTS * random.nextInt(period / ManagerConfig.SHORTEST_PERIOD_SLOTS);
    }

    private static List<Integer> untilItMeets(int device, List<Integer> rest, List<Integer> best) {
        List<Integer> path = new ArrayList<>(List.of(device));
        for (int node : rest) {
            path.add(node);
            if (best.contains(node)) {
                break;
            }
        }
        return List.copyOf(path);
    }
}
