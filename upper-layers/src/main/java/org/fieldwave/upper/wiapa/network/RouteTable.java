package org.fieldwave.upper.wiapa.network;

import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import org.fieldwave.mac.wiapa.frame.Address;
import org.fieldwave.upper.wiapa.packet.Route;

/** A router's static routes (9.3.3). A route that has failed gives way to the redundant one until it recovers. */
public final class RouteTable {
    private static final int MAX_ROUTES = 128;

    private final SortedMap<Integer, Route> routes = new TreeMap<>();
    private final Set<Integer> failed = new HashSet<>();

    public List<Route> all() {
        return List.copyOf(routes.values());
    }

    /** The routes to an address's cluster, best first. */
    public List<Route> to(int address) {
        return routes.values().stream()
                .filter(route -> route.destination() == Address.headOf(address))
                .sorted(Comparator.comparing(route -> failed.contains(route.id())))
                .toList();
    }

    /** Adds a route, or replaces the one with its id. */
    public Route.Result put(Route route) {
        if (!Address.isHead(route.destination())) {
            return Route.Result.NO_DST_ADDRESS;
        }
        if (!Address.isHead(route.nextHop()) || (routes.size() >= MAX_ROUTES && !routes.containsKey(route.id()))) {
            return Route.Result.INVALID_PARAMETER;
        }
        routes.put(route.id(), route);
        failed.remove(route.id());
        return Route.Result.SUCCESS;
    }

    /** A route that is not there has been deleted already. */
    public Route.Result delete(int id) {
        routes.remove(id);
        failed.remove(id);
        return Route.Result.SUCCESS;
    }

    /** Returns whether the route has failed just now. */
    public boolean setFailed(Route route, boolean hasFailed) {
        if (!hasFailed) {
            failed.remove(route.id());
        }
        return hasFailed && failed.add(route.id());
    }

    /** Keeps the retry counter of the best route to an address. */
    void noteResult(int address, boolean delivered) {
        to(address).stream()
                .findFirst()
                .ifPresent(
                        route -> routes.put(route.id(), route.withRetries(delivered ? 0 : route.retryCounter() + 1)));
    }

    void clear() {
        routes.clear();
        failed.clear();
    }
}
