package org.fieldwave.upper.wirelesshart.manager;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.fieldwave.upper.wirelesshart.command.Codes;
import org.fieldwave.upper.wirelesshart.network.Backbone;
import org.fieldwave.upper.wirelesshart.network.Downlink;

/** What the manager does for the gateway: it gives it keys and ways down to the devices, and books what it asks for. */
final class GatewayLiaison {
    private static final Duration TEN_SECONDS = Duration.ofSeconds(10);

    private final Backbone.GatewayEnd gateway;
    private final Mesh mesh;
    private final NetworkState.Policy policy;
    private final Planner planner;
    private final Courier courier;
    private final Security security;
    private final Inbox inbox;
    private final Map<Member, Duration> refused = new HashMap<>();

    GatewayLiaison(
            Backbone.GatewayEnd gateway,
            Archive archive,
            Planner planner,
            Courier courier,
            Security security,
            Inbox inbox) {
        this.gateway = gateway;
        mesh = archive.mesh();
        policy = archive.network().policy;
        this.planner = planner;
        this.courier = courier;
        this.security = security;
        this.inbox = inbox;
    }

    /** Looks at what the gateway needs for a device. */
    void attend(Member device) {
        if (!gateway.hasKey(device.nickname)) {
            security.renewGatewaySession(device);
        }
        if (device.isOperational()) {
            bookSetpoints(device);
            bookForRequests(device);
        }
    }

    void updateRoutes() {
        mesh.routesStale = false;
        List<Member> members = mesh.present();
        members.forEach(member -> member.route = mesh.findRoute(member));
        members.forEach(this::tellGateway);
    }

    void updateRoute(Member member) {
        member.route = mesh.findRoute(member);
        tellGateway(member);
    }

    void forget(Member member) {
        refused.remove(member);
        gateway.remove(member.nickname);
    }

    private void tellGateway(Member device) {
        if (!device.isOperationalDevice()
                || device.route.isEmpty()
                || !device.held.contains(Entries.gatewaySession(device.keys().withGateway))) {
            return;
        }
        List<Downlink.Start> starts = device.setpointBookings()
                .filter(each -> mesh.get(each.cell.sender()).accessPoint
                        && mesh.isInPlace(each)
                        && mesh.leadsDown(each.cell.receiver(), device, mesh::isInPlace))
                .map(each -> new Downlink.Start(each.cell.sender(), each.cell.receiver()))
                .distinct()
                .toList();
        Service service = device.services.get(Service.FROM_GATEWAY);
        gateway.setDownlink(
                device.nickname,
                new Downlink(
                        mesh.findRoutes(device),
                        courier.replyNs(device.route),
                        service != null && service.granted,
                        Entries.downlinkGraph(device.nickname),
                        starts));
    }

    private void bookSetpoints(Member device) {
        gateway.setpointPeriod(device.nickname)
                .filter(period -> !period.equals(refused.get(device)))
                .ifPresent(period -> {
                    Service wanted = new Service(Service.FROM_GATEWAY, Codes.Domain.PUBLISH, period);
                    if (lacks(device, wanted) && !inbox.addService(device, wanted)) {
                        refused.put(device, period);
                    }
                });
    }

    /** A router that holds up the manager's own requests gets all the bandwidth that there is room for. */
    private void bookForRequests(Member device) {
        if (!gateway.isInDemand(device.nickname) && !courier.isBottleneck(device)) {
            planner.removeService(device, Service.FOR_REQUESTS);
            return;
        }
        Duration period = courier.isBottleneck(device) ? Duration.ZERO : TEN_SECONDS.dividedBy(policy.requestsPer10s);
        Service wanted = new Service(Service.FOR_REQUESTS, Codes.Domain.MAINTENANCE, period);
        if (lacks(device, wanted)) {
            // If there is no room now, there may be at the next look.
            planner.addService(device, wanted);
        }
    }

    private static boolean lacks(Member device, Service wanted) {
        Service held = device.services.get(wanted.id);
        return held == null || !held.period.equals(wanted.period);
    }
}
