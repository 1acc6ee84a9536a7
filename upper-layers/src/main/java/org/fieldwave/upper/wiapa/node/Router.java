package org.fieldwave.upper.wiapa.node;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.fieldwave.mac.wiapa.frame.Address;
import org.fieldwave.mac.wiapa.frame.AssociationRequest;
import org.fieldwave.mac.wiapa.frame.LinkCommand;
import org.fieldwave.mac.wiapa.frame.LinkEntry;
import org.fieldwave.mac.wiapa.frame.Priority;
import org.fieldwave.mac.wiapa.frame.SuperframeEntry;
import org.fieldwave.mac.wiapa.link.DataLink;
import org.fieldwave.mac.wiapa.link.LinkUser;
import org.fieldwave.upper.wiapa.network.Endpoint;
import org.fieldwave.upper.wiapa.network.RouteTable;
import org.fieldwave.upper.wiapa.packet.Message;
import org.fieldwave.upper.wiapa.packet.Route;

/** What a routing device and the gateway do in the mesh: obey the manager, relay joins, and watch their paths. */
public final class Router implements Endpoint.Server, LinkUser {
    /** A parent that has not been heard for so many superframes has failed. It is more than a takeover needs. */
    static final int SILENT_SUPERFRAMES = 10;

    private static final int RECENT_SUPERFRAMES = 4;
    private static final int MAX_RETRIES = 8;
    private static final int MAX_JOINING = 32;

    private final Layers layers;
    private final DataLink link;
    private final RouteTable routes;
    /** The challenge of each device whose join is with the manager. */
    private final Map<Long, Long> joining = new HashMap<>();

    private long routesChangedAsn;

    public Router(Layers layers) {
        this.layers = layers;
        link = layers.link();
        routes = layers.routes();
    }

    @Override
    public void serve(int source, Message message, Consumer<Message.Response> reply) {
        if (source != Address.GATEWAY) {
            return;
        }
        switch (message) {
            case Message.AddRoute(var route) -> reply.accept(new Message.RouteAdded(routes.put(route)));
            case Message.UpdateRoute(var route) -> reply.accept(new Message.RouteUpdated(routes.put(route)));
            case Message.DeleteRoute(int id) -> reply.accept(new Message.RouteDeleted(routes.delete(id)));
            case Message.Configure configure -> {
                configure(configure);
                reply.accept(Message.Outcome.DONE);
            }
            default -> {
                return;
            }
        }
        onRoutesChanged();
    }

    void configure(Message.Configure change) {
        List<LinkEntry> released = change.afresh() ? linksOf(change.superframe()) : change.released();
        link.tables().apply(new LinkCommand.AddSuperframe(change.superframe()));
        link.tables().apply(new LinkCommand.ReleaseLink(released));
        link.tables().apply(new LinkCommand.AddLink(change.added()));
    }

    List<LinkEntry> linksOf(SuperframeEntry superframe) {
        return link.tables().links().stream()
                .filter(each -> each.superframeId() == superframe.id())
                .toList();
    }

    void onRoutesChanged() {
        routesChangedAsn = link.asn();
        chooseTimeSource();
    }

    /** Looks for failed paths (9.6.7). Call it once a superframe. */
    public void tick() {
        long sinceAsn = link.superframesAgo(SILENT_SUPERFRAMES);
        // A router that hears no parent at all is jammed or cut off. Its report would come too late to be true.
        boolean hearsOthers =
                link.address() == Address.GATEWAY || link.correctedAsn() >= link.superframesAgo(RECENT_SUPERFRAMES);
        for (Route route : routes.all()) {
            boolean upward = route.destination() == Address.GATEWAY;
            boolean silent = !link.neighbors().heardSince(route.nextHop(), sinceAsn) && routesChangedAsn < sinceAsn;
            if (routes.setFailed(route, hearsOthers && silent && (upward || route.retryCounter() >= MAX_RETRIES))) {
                layers.endpoint().command(Address.GATEWAY, new Message.PathFailure(route), _ -> {});
                layers.endpoint().network().resendRecent();
            }
        }
        chooseTimeSource();
    }

    private void chooseTimeSource() {
        routes.to(Address.GATEWAY).stream()
                .findFirst()
                .map(Route::nextHop)
                .filter(parent -> parent != link.timeSource())
                .ifPresent(link::setTimeSource);
    }

    @Override
    public void onAssociationRequest(long eui64, AssociationRequest request) {
        if (request.role() == AssociationRequest.Role.ROUTER) {
            relay(new Message.Join(eui64, Address.NONE, request), _ -> {});
        }
    }

    /** Asks the manager about a device, and gives the device its answer. The caller learns whether it was let in. */
    void relay(Message.Join join, Consumer<Boolean> admitted) {
        if (isRelaying(join.eui64(), join.request()) || joining.size() >= MAX_JOINING) {
            admitted.accept(false);
            return;
        }
        joining.put(join.eui64(), join.request().challenge());
        layers.endpoint().request(Address.GATEWAY, Priority.COMMAND, join, answer -> {
            joining.remove(join.eui64(), join.request().challenge());
            admitted.accept(answer.filter(Message.Response::succeeded).isPresent());
            if (answer.orElse(null) instanceof Message.JoinResult(var response)) {
                link.answerAssociation(join.eui64(), response);
            }
        });
    }

    private boolean isRelaying(long eui64, AssociationRequest request) {
        return Objects.equals(joining.get(eui64), request.challenge());
    }

    @Override
    public void onNewTerm(int head, boolean tookOver) {
        layers.endpoint().network().resendRecent();
    }
}
