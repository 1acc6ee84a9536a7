package org.fieldwave.upper.wirelesshart.manager;

import static org.fieldwave.upper.wirelesshart.command.CommandType.WRITE_CHANNEL_MAP;
import static org.fieldwave.upper.wirelesshart.command.CommandType.WRITE_JOIN_PRIORITY;
import static org.fieldwave.upper.wirelesshart.command.CommandType.WRITE_NETWORK_ID;
import static org.fieldwave.upper.wirelesshart.command.CommandType.WRITE_NETWORK_KEY;
import static org.fieldwave.upper.wirelesshart.command.CommandType.WRITE_UTC_MAPPING;

import java.time.Instant;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.fieldwave.mac.wirelesshart.frame.Address;
import org.fieldwave.mac.wirelesshart.link.ChannelMap;
import org.fieldwave.mac.wirelesshart.link.LinkLayer;
import org.fieldwave.upper.wirelesshart.command.Codes;
import org.fieldwave.upper.wirelesshart.command.Command;
import org.fieldwave.upper.wirelesshart.command.Field;
import org.fieldwave.upper.wirelesshart.command.Values;
import org.fieldwave.upper.wirelesshart.network.SessionKeys;
import org.fieldwave.upper.wirelesshart.network.UtcMapping;

/** Works out the entries that a member should hold, the most urgent first. */
final class Configuration {
    private static final long SECOND_NS = 1_000_000_000L;
    private static final long KEEP_ALIVE_NS = 10 * SECOND_NS;

    /** With a fifth of all tries failing, this many in a row fail once in 10^10. */
    private static final int TRIES_BEFORE_PATH_FAILURE = 14;

    private static final int PERIODS_PER_DISCOVERY = 32;
    private static final long LEAST_DISCOVERY_NS = 32 * SECOND_NS;

    /** An access point advertises in every eighth slot. */
    private static final long ACCESS_POINT_ADVERTISING_NS = 75_000_000;

    private final Mesh mesh;
    private final NetworkState network;
    private final long managementNs;
    private final Command utcMapping;

    Configuration(Mesh mesh, NetworkState network, ManagerConfig config, Instant startTime) {
        this.mesh = mesh;
        this.network = network;
        managementNs = config.managementNs();
        utcMapping = WRITE_UTC_MAPPING.request(UtcMapping.of(startTime));
    }

    Command utcMapping() {
        return utcMapping;
    }

    Set<Command> of(Member member) {
        Set<Command> entries = new LinkedHashSet<>();
        if (member.accessPoint) {
            addAccessPointBasics(member, entries);
        } else {
            addUplinks(member, entries);
        }
        entries.add(Entries.timer(Codes.Timer.KEEP_ALIVE, KEEP_ALIVE_NS));
        entries.add(Entries.timer(
                Codes.Timer.PATH_FAILURE, KEEP_ALIVE_NS + TRIES_BEFORE_PATH_FAILURE * slowestEdgeNs(member)));
        entries.add(Entries.route(Entries.ROUTE_TO_MANAGER, Address.MANAGER));
        if (!member.accessPoint && (member.isOperational() || member.edges().anyMatch(this::parentListens))) {
            addUnicastSessions(member, entries);
        }
        if (member.isOperational()) {
            addSchedule(member, entries);
            addRest(member, entries);
        }
        return entries;
    }

    private long slowestEdgeNs(Member member) {
        return mesh.bookingsAt(member.nickname).stream()
                .filter(booking -> booking.purpose.isEdge())
                .mapToLong(edge -> edge.cell.period() * LinkLayer.SLOT_NS)
                .reduce(managementNs, Math::max);
    }

    private void addAccessPointBasics(Member member, Set<Command> entries) {
        entries.add(WRITE_NETWORK_ID.request(Values.of(Field.NETWORK_ID, network.networkId)));
        entries.add(WRITE_CHANNEL_MAP.request(Values.of(Field.CHANNEL_MAP_BITS, ChannelMap.BIT_COUNT)
                .set(Field.CHANNEL_MAP, network.channels.bits())));
        entries.add(Entries.networkKey(network.key));
        entries.add(Entries.nickname(member.nickname));
        entries.addAll(mesh.common.gatewayEntries());
    }

    /** A device is not told to lean on a parent until that parent listens for it. */
    private void addUplinks(Member device, Set<Command> entries) {
        device.edges().forEach(edge -> {
            if (edge.purpose == Booking.Purpose.FROM_PARENT) {
                addLink(device, edge, entries);
            } else if (parentListens(edge)) {
                addLink(device, edge, entries);
                entries.add(Entries.graphEdge(Entries.UPLINK_GRAPH, edge.parent()));
                entries.add(Entries.timeSource(edge.parent()));
            }
        });
    }

    private boolean parentListens(Booking edge) {
        return edge.purpose == Booking.Purpose.TO_PARENT && edge.isHeldBy(mesh.get(edge.parent()));
    }

    private void addUnicastSessions(Member device, Set<Command> entries) {
        SessionKeys keys = device.keys().withManager;
        entries.add(
                Entries.managerSession(keys.expected().orElse(keys.current()).key()));
        entries.add(Entries.gatewaySession(device.keys().withGateway));
        entries.add(Entries.route(Entries.ROUTE_TO_GATEWAY, Address.GATEWAY));
    }

    private void addSchedule(Member member, Set<Command> entries) {
        network.nextKey.ifPresent(key -> entries.add(
                WRITE_NETWORK_KEY.request(Values.of(Field.KEY, key).set(Field.EXECUTION_ASN, network.keyChangeAsn))));
        List<Booking> bookings = List.copyOf(mesh.bookingsAt(member.nickname));
        for (Booking booking : bookings) {
            if (booking.purpose.isEdge() && booking.owner != member.nickname) {
                addLink(member, booking, entries);
                entries.add(Entries.graphEdge(Entries.BROADCAST_GRAPH, booking.owner));
            }
        }
        entries.add(Entries.timer(
                Codes.Timer.DISCOVERY, Math.max(LEAST_DISCOVERY_NS, PERIODS_PER_DISCOVERY * managementNs)));
        addLink(member, mesh.common.discovery, entries);
        int hops = mesh.hops(member);
        entries.add(
                WRITE_JOIN_PRIORITY.request(Values.of(Field.JOIN_PRIORITY, hops < 0 ? 15 : Math.min(hops + 1, 15))));
        entries.add(Entries.timer(Codes.Timer.ADVERTISE, advertisingNs(hops)));
        for (Booking booking : bookings) {
            if (forwardsSetpoints(member, booking)) {
                entries.add(Entries.graphEdge(Entries.downlinkGraph(booking.owner), booking.cell.receiver()));
            }
            if (!booking.purpose.isEdge()) {
                addLink(member, booking, entries);
            }
        }
    }

    /** The farther out, the fewer advertisements (table 15). The half period keeps a link from just missing its turn. */
    private long advertisingNs(int hops) {
        return hops <= 0 ? ACCESS_POINT_ADVERTISING_NS : Integer.highestOneBit(hops) * managementNs - managementNs / 2;
    }

    /** An access point needs no graph: the gateway names the first hop. */
    private boolean forwardsSetpoints(Member router, Booking booking) {
        return booking.serviceId == Service.FROM_GATEWAY
                && !router.accessPoint
                && booking.cell.sender() == router.nickname
                && mesh.leadsDown(booking.cell.receiver(), mesh.get(booking.owner), _ -> true);
    }

    private void addRest(Member member, Set<Command> entries) {
        if (member.accessPoint) {
            return;
        }
        member.services.values().stream()
                .filter(service -> service.granted && service.id < Service.FROM_GATEWAY)
                .forEach(service -> entries.add(service.entry()));
        entries.add(utcMapping);
        entries.add(Entries.session(
                Codes.SessionType.BROADCAST,
                Address.MANAGER,
                Address.MANAGER_UNIQUE_ID,
                member.keys().firstBroadcast,
                network.broadcasts.key()));
        entries.add(Entries.session(
                Codes.SessionType.BROADCAST,
                Address.GATEWAY,
                Address.GATEWAY_UNIQUE_ID,
                1,
                network.gatewayBroadcastKey));
        entries.addAll(CommonSuperframes.maintenanceEntries(member));
    }

    private static void addLink(Member member, Booking booking, Set<Command> entries) {
        entries.add(Entries.superframe(booking.superframeId(), booking.cell.period(), Codes.SUPERFRAME_ACTIVE));
        entries.add(booking.linkAt(member.nickname));
    }
}
