package org.fieldwave.upper.wiapa.manager;

import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.fieldwave.mac.wiapa.frame.LinkEntry;
import org.fieldwave.mac.wiapa.frame.Priority;
import org.fieldwave.upper.wiapa.network.Endpoint;
import org.fieldwave.upper.wiapa.packet.Message;
import org.fieldwave.upper.wiapa.packet.Route;

/** A router as the manager knows it, and the commands that bring its tables in line with the plan. */
final class ManagedRouter {
    private final int address;
    private final Endpoint endpoint;
    private final Set<LinkEntry> links = new LinkedHashSet<>();
    private final Map<Integer, Route> routes = new TreeMap<>();
    /** The attributes of its aggregation objects, by object and index. */
    private final Map<List<Integer>, Message.Write> written = new HashMap<>();

    private int unanswered;
    private boolean doubtful = true;
    long heardAsn;
    int channel;

    ManagedRouter(int address, Endpoint endpoint, long nowAsn) {
        this.address = address;
        this.endpoint = endpoint;
        heardAsn = nowAsn;
    }

    int address() {
        return address;
    }

    /** Whether it has its own active period. */
    boolean isActive() {
        return !links.isEmpty();
    }

    boolean isSettled() {
        return isActive() && unanswered == 0;
    }

    /** Whether it has confirmed that it listens to this head's active period. */
    boolean follows(int head) {
        return links.stream().anyMatch(link -> link.type() == LinkEntry.Cast.BROADCAST && link.neighbor() == head);
    }

    boolean forwardsTo(int router, int nextHop) {
        Route route = routes.get(router);
        return route != null && route.nextHop() == nextHop;
    }

    /** Its tables may not be what it confirmed, so all is to be sent again. */
    void doubt() {
        doubtful = true;
    }

    /** Sends what differs, unless it still owes answers. */
    void update(MeshPlan plan, List<Message.Write> attributes, Runnable onAnswered) {
        if (unanswered > 0) {
            return;
        }
        boolean afresh = doubtful;
        doubtful = false;
        Map<Integer, Route> wanted = plan.routes(address);
        wanted.forEach((id, route) -> {
            if (afresh || !route.equals(routes.get(id))) {
                Message.Request request =
                        routes.containsKey(id) ? new Message.UpdateRoute(route) : new Message.AddRoute(route);
                send(request, () -> routes.put(id, route), onAnswered);
            }
        });
        routes.keySet().stream()
                .filter(id -> !wanted.containsKey(id))
                .forEach(id -> send(new Message.DeleteRoute(id), () -> routes.remove(id), onAnswered));
        updateLinks(plan, afresh, onAnswered);
        for (Message.Write write : attributes) {
            List<Integer> place = List.of(write.object(), write.index());
            if (afresh || !write.equals(written.get(place))) {
                send(write, () -> written.put(place, write), onAnswered);
            }
        }
    }

    private void updateLinks(MeshPlan plan, boolean afresh, Runnable onAnswered) {
        Set<LinkEntry> wanted = plan.links(address);
        if (afresh || !wanted.equals(links)) {
            List<LinkEntry> released = links.stream()
                    .filter(link -> !afresh && !wanted.contains(link))
                    .toList();
            List<LinkEntry> added = wanted.stream()
                    .filter(link -> afresh || !links.contains(link))
                    .toList();
            Runnable confirm = () -> {
                links.clear();
                links.addAll(wanted);
            };
            send(new Message.Configure(plan.superframe(), afresh, released, added), confirm, onAnswered);
        }
    }

    private void send(Message.Request request, Runnable confirm, Runnable onAnswered) {
        unanswered++;
        endpoint.request(address, Priority.COMMAND, request, answer -> {
            unanswered--;
            if (answer.isPresent()) {
                confirm.run();
            } else {
                doubt();
            }
            onAnswered.run();
        });
    }
}
