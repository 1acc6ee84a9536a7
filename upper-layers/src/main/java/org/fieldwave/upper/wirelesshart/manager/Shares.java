package org.fieldwave.upper.wirelesshart.manager;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Keeps each node within the shares of table 15: management and first tries in 30 % of its slots, and links of any kind
 * in half. Process data comes first. As a node's load grows, its management links slow down and its spares go.
 * Links for a run of requests do not last, and are what the free half is for.
 */
final class Shares {
    private static final double MOST_BASE = 0.3;
    private static final double MOST_IN_ALL = 0.5;
    private static final double MOST_WITH_REQUESTS = 0.8;
    /** Services leave this much of each share, so that devices can still join and find new parents. */
    private static final double KEPT_FOR_EDGES = 0.02;

    private static final double ROUNDING = 1e-9;
    /** Any slower, and a packet of five hops could outlive its greatest age. */
    static final int SLOWEST_MANAGEMENT_SLOTS = 1600;

    static final int ACCESS_POINT_JOIN_SLOTS = 100;
    /** Management is slowed this far before spares are given up. */
    private static final int LEISURELY_SLOTS = 400;

    private final Mesh mesh;

    Shares(Mesh mesh) {
        this.mesh = mesh;
    }

    /** The share of its slots in which a node has lasting links. */
    double inAll(int node) {
        return share(node, 0, _ -> true);
    }

    boolean hasRoomForEdge(int node) {
        return excess(node, 2.0 / SLOWEST_MANAGEMENT_SLOTS, 0, List.of()).isEmpty();
    }

    /** Whether spares may take this much more. */
    boolean hasRoomForSpares(int node, double more) {
        return share(node, LEISURELY_SLOTS, _ -> true) + more <= MOST_IN_ALL + ROUNDING;
    }

    boolean hasRoomForRequests(int node, double more) {
        return mesh.bookingsAt(node).stream()
                                .mapToDouble(each -> 1.0 / each.cell.period())
                                .sum()
                        + more
                <= MOST_WITH_REQUESTS;
    }

    /** Why a node cannot take these shares of first tries and retries in place of the given bookings, if it cannot. */
    Optional<String> obstacleToService(int node, double firstTries, double retries, List<Booking> replaced) {
        return excess(node, firstTries + KEPT_FOR_EDGES, retries, replaced);
    }

    /** Brings a node back within its shares, after it has been given more. */
    void enforce(int node) {
        boolean eased = true;
        while (eased && share(node, 0, Shares::isBase) > MOST_BASE + ROUNDING) {
            eased = slowManagement(node, SLOWEST_MANAGEMENT_SLOTS);
        }
        while (eased && inAll(node) > MOST_IN_ALL + ROUNDING) {
            eased = slowManagement(node, LEISURELY_SLOTS)
                    || giveUpSpares(node)
                    || slowManagement(node, SLOWEST_MANAGEMENT_SLOTS);
        }
    }

    private Optional<String> excess(int node, double base, double retries, List<Booking> replaced) {
        Predicate<Booking> stays = each -> each.purpose != Booking.Purpose.SPARE && !replaced.contains(each);
        if (share(node, SLOWEST_MANAGEMENT_SLOTS, stays.and(Shares::isBase)) + base > MOST_BASE + ROUNDING) {
            return Optional.of("process data and management would take more than 30 % of the slots");
        }
        return share(node, SLOWEST_MANAGEMENT_SLOTS, stays) + base + retries > MOST_IN_ALL + ROUNDING
                ? Optional.of("links with their retries would take more than 50 % of the slots")
                : Optional.empty();
    }

    /** Halves the fastest management booking, and of equals the latest, if it is faster than the limit. */
    private boolean slowManagement(int node, int limitSlots) {
        Optional<Booking> fastest = wanted(node)
                .filter(each -> each.cell.period() < slowed(each, limitSlots))
                .reduce((one, later) -> later.cell.period() <= one.cell.period() ? later : one);
        fastest.ifPresent(booking -> {
            Booking slower = booking.halved();
            mesh.discard(booking);
            mesh.plan.occupy(slower.cell);
            mesh.book(slower);
        });
        return fastest.isPresent();
    }

    /** Retires all spares of the service that has the fastest one here. */
    private boolean giveUpSpares(int node) {
        Optional<Booking> fastest = wanted(node)
                .filter(each -> each.purpose == Booking.Purpose.SPARE)
                .min(Comparator.comparingInt(each -> each.cell.period()));
        fastest.ifPresent(spare -> {
            Member owner = mesh.get(spare.owner);
            owner.bookings.stream()
                    .filter(each -> each.purpose == spare.purpose && each.serviceId == spare.serviceId)
                    .forEach(each -> each.retired = true);
            mesh.changed(owner);
        });
        return fastest.isPresent();
    }

    /** With management no faster than {@code leastManagementSlots}, and with the discovery link. */
    private double share(int node, int leastManagementSlots, Predicate<Booking> which) {
        return 1.0 / mesh.common.discovery.cell.period()
                + wanted(node)
                        .filter(which)
                        .mapToDouble(each -> 1.0 / slowed(each, leastManagementSlots))
                        .sum();
    }

    /** A booking's period once management has been slowed to the limit. Most devices join through an access point. */
    private int slowed(Booking booking, int limitSlots) {
        boolean entrance = booking.purpose == Booking.Purpose.JOINING && mesh.get(booking.owner).accessPoint;
        int limit = entrance ? Math.min(limitSlots, ACCESS_POINT_JOIN_SLOTS) : limitSlots;
        return Math.max(booking.cell.period(), booking.isManagement() ? limit : 0);
    }

    private Stream<Booking> wanted(int node) {
        return mesh.bookingsAt(node).stream().filter(each -> !each.retired && each.serviceId != Service.FOR_REQUESTS);
    }

    private static boolean isBase(Booking booking) {
        return booking.isManagement() || booking.purpose == Booking.Purpose.FIRST_TRY;
    }
}
