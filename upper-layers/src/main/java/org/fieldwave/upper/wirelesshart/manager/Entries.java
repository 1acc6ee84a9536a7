package org.fieldwave.upper.wirelesshart.manager;

import static org.fieldwave.upper.wirelesshart.command.CommandType.ADD_GRAPH_EDGE;
import static org.fieldwave.upper.wirelesshart.command.CommandType.ADD_LINK;
import static org.fieldwave.upper.wirelesshart.command.CommandType.WRITE_NEIGHBOUR_FLAGS;
import static org.fieldwave.upper.wirelesshart.command.CommandType.WRITE_NETWORK_KEY;
import static org.fieldwave.upper.wirelesshart.command.CommandType.WRITE_NICKNAME;
import static org.fieldwave.upper.wirelesshart.command.CommandType.WRITE_ROUTE;
import static org.fieldwave.upper.wirelesshart.command.CommandType.WRITE_SESSION;
import static org.fieldwave.upper.wirelesshart.command.CommandType.WRITE_SUPERFRAME;
import static org.fieldwave.upper.wirelesshart.command.CommandType.WRITE_TIMER;

import java.util.Optional;
import org.fieldwave.mac.security.Key;
import org.fieldwave.mac.wirelesshart.frame.Address;
import org.fieldwave.upper.wirelesshart.command.Codes;
import org.fieldwave.upper.wirelesshart.command.Command;
import org.fieldwave.upper.wirelesshart.command.CommandType;
import org.fieldwave.upper.wirelesshart.command.Field;
import org.fieldwave.upper.wirelesshart.command.Values;

/** The commands that put an entry into a node's tables, and take it out again. An entry is known by its command. */
final class Entries {
    /** Leads from every device to the access points. */
    static final int UPLINK_GRAPH = 256;

    /** Leads from the access points to every device, for broadcasts. */
    static final int BROADCAST_GRAPH = 257;

    static final int ROUTE_TO_MANAGER = 0;
    static final int ROUTE_TO_GATEWAY = 1;

    private static final int FIRST_DOWNLINK_GRAPH = 0x1000;

    private Entries() {}

    /** Leads from the access points to one device, for its setpoints. */
    static int downlinkGraph(int nickname) {
        return FIRST_DOWNLINK_GRAPH + nickname;
    }

    static Command superframe(int id, int slots, int flags) {
        return WRITE_SUPERFRAME.request(
                Values.of(Field.SUPERFRAME, id).set(Field.SLOTS, slots).set(Field.SUPERFRAME_FLAGS, flags));
    }

    static Command link(int superframeId, int slot, int offset, int neighbour, int options, Codes.LinkKind kind) {
        return ADD_LINK.request(Values.of(Field.SUPERFRAME, superframeId)
                .set(Field.SLOT, slot)
                .set(Field.CHANNEL_OFFSET, offset)
                .set(Field.NEIGHBOUR, neighbour)
                .set(Field.LINK_OPTIONS, options)
                .set(Field.LINK_KIND, kind));
    }

    static Command graphEdge(int graphId, int neighbour) {
        return ADD_GRAPH_EDGE.request(Values.of(Field.GRAPH, graphId).set(Field.NEIGHBOUR, neighbour));
    }

    static Command timeSource(int neighbour) {
        return WRITE_NEIGHBOUR_FLAGS.request(
                Values.of(Field.NEIGHBOUR, neighbour).set(Field.NEIGHBOUR_FLAGS, Codes.NEIGHBOUR_TIME_SOURCE));
    }

    static Command route(int id, int peer) {
        return WRITE_ROUTE.request(
                Values.of(Field.ROUTE, id).set(Field.PEER, peer).set(Field.GRAPH, UPLINK_GRAPH));
    }

    static Command timer(Codes.Timer timer, long ns) {
        return WRITE_TIMER.request(Values.of(Field.TIMER, timer).set(Field.INTERVAL_MS, ns / 1_000_000));
    }

    static Command session(Codes.SessionType type, int peer, long peerId, long peerCounter, Key key) {
        return WRITE_SESSION.request(Values.of(Field.SESSION_TYPE, type)
                .set(Field.PEER, peer)
                .set(Field.UNIQUE_ID, peerId)
                .set(Field.PEER_COUNTER, peerCounter)
                .set(Field.KEY, key));
    }

    static Command managerSession(Key key) {
        return session(Codes.SessionType.UNICAST, Address.MANAGER, Address.MANAGER_UNIQUE_ID, 1, key);
    }

    static Command gatewaySession(Key key) {
        return session(Codes.SessionType.UNICAST, Address.GATEWAY, Address.GATEWAY_UNIQUE_ID, 1, key);
    }

    /** A new key leaves a session's transport as it is. For a peer that has started afresh, this must come first. */
    static Command deleteSession(int peer) {
        return CommandType.DELETE_SESSION.request(
                Values.of(Field.SESSION_TYPE, Codes.SessionType.UNICAST).set(Field.PEER, peer));
    }

    static Command networkKey(Key key) {
        return WRITE_NETWORK_KEY.request(Values.of(Field.KEY, key));
    }

    static Command nickname(int nickname) {
        return WRITE_NICKNAME.request(Values.of(Field.NICKNAME, nickname));
    }

    /** Empty for an entry that the next of its kind overwrites, or that does no harm where it is. */
    static Optional<Command> removal(Command entry) {
        return entry.values().flatMap(values -> switch (entry.type()) {
            case ADD_LINK -> Optional.of(CommandType.DELETE_LINK.request(values));
            case ADD_GRAPH_EDGE -> Optional.of(CommandType.DELETE_GRAPH_EDGE.request(values));
            case WRITE_NEIGHBOUR_FLAGS -> Optional.of(entry.type().request(values.set(Field.NEIGHBOUR_FLAGS, 0)));
            default -> Optional.empty();
        });
    }
}
