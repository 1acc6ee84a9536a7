package org.fieldwave.upper.wirelesshart.node;

import static org.fieldwave.upper.wirelesshart.command.CommandType.DELETE_ROUTE;
import static org.fieldwave.upper.wirelesshart.command.CommandType.DELETE_SOURCE_ROUTE;
import static org.fieldwave.upper.wirelesshart.command.CommandType.READ_ROUTES;
import static org.fieldwave.upper.wirelesshart.command.CommandType.READ_SOURCE_ROUTE;
import static org.fieldwave.upper.wirelesshart.command.CommandType.WRITE_ROUTE;
import static org.fieldwave.upper.wirelesshart.command.CommandType.WRITE_SOURCE_ROUTE;
import static org.fieldwave.upper.wirelesshart.network.CommandTable.Access.ANY_PEER;
import static org.fieldwave.upper.wirelesshart.network.CommandTable.Access.MANAGER;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.fieldwave.upper.wirelesshart.command.Field;
import org.fieldwave.upper.wirelesshart.command.ResponseCode;
import org.fieldwave.upper.wirelesshart.command.Values;
import org.fieldwave.upper.wirelesshart.network.CommandTable;
import org.fieldwave.upper.wirelesshart.packet.Npdu;

/** A device's table of routes: for each peer a graph, and perhaps a source route. */
final class Routes {
    private static final int CAPACITY = 32;

    /** The way to a peer. A packet follows the graph until it meets a node of the source route. */
    record Route(int peer, int graphId, List<Integer> hops) {}

    private final Map<Integer, Route> byId = new TreeMap<>();

    Optional<Route> to(int peer) {
        for (Route route : byId.values()) {
            if (route.peer == peer) {
                return Optional.of(route);
            }
        }
        return Optional.empty();
    }

    void clear() {
        byId.clear();
    }

    void addTo(CommandTable table) {
        table.attempt(WRITE_ROUTE, MANAGER, values -> {
            if (byId.size() >= CAPACITY && !byId.containsKey(values.get(Field.ROUTE))) {
                return CommandTable.TABLE_FULL;
            }
            byId.put(values.get(Field.ROUTE), new Route(values.get(Field.PEER), values.get(Field.GRAPH), List.of()));
            return done(values, true);
        });
        table.attempt(DELETE_ROUTE, MANAGER, values -> done(values, byId.remove(values.get(Field.ROUTE)) != null));
        table.attempt(
                WRITE_SOURCE_ROUTE,
                MANAGER,
                values -> values.entries().size() > Npdu.MAX_ROUTE_HOPS
                        ? ResponseCode.TOO_LARGE
                        : setHops(values, values.each(Field.NICKNAME)));
        table.attempt(DELETE_SOURCE_ROUTE, MANAGER, values -> setHops(values, List.of()));
        table.attempt(READ_SOURCE_ROUTE, ANY_PEER, values -> {
            Route route = byId.get(values.get(Field.ROUTE));
            values.entries(Field.NICKNAME, route == null ? List.of() : route.hops);
            return CommandTable.found(route != null);
        });
        table.read(
                READ_ROUTES,
                values -> CommandTable.page(values, 12, described()).set(Field.ENTRIES_LEFT, CAPACITY - byId.size()));
    }

    private int setHops(Values values, List<Integer> hops) {
        Route changed =
                byId.computeIfPresent(values.get(Field.ROUTE), (_, old) -> new Route(old.peer, old.graphId, hops));
        return done(values, changed != null);
    }

    private int done(Values values, boolean found) {
        values.set(Field.ENTRIES_LEFT, CAPACITY - byId.size());
        return CommandTable.found(found);
    }

    private List<Values> described() {
        return byId.entrySet().stream()
                .map(each -> Values.of(Field.ROUTE, each.getKey())
                        .set(Field.PEER, each.getValue().peer)
                        .set(Field.GRAPH, each.getValue().graphId)
                        .set(Field.HAS_SOURCE_ROUTE, each.getValue().hops.isEmpty() ? 0 : 1))
                .toList();
    }
}
