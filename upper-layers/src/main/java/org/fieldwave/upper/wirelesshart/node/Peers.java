package org.fieldwave.upper.wirelesshart.node;

import static org.fieldwave.upper.wirelesshart.command.CommandType.DELETE_SESSION;
import static org.fieldwave.upper.wirelesshart.command.CommandType.READ_SESSIONS;
import static org.fieldwave.upper.wirelesshart.command.CommandType.WRITE_SESSION;
import static org.fieldwave.upper.wirelesshart.network.CommandTable.Access.MANAGER;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import org.fieldwave.mac.security.ReplayWindow;
import org.fieldwave.upper.wirelesshart.command.Codes;
import org.fieldwave.upper.wirelesshart.command.Field;
import org.fieldwave.upper.wirelesshart.command.ResponseCode;
import org.fieldwave.upper.wirelesshart.command.Values;
import org.fieldwave.upper.wirelesshart.network.CommandTable;
import org.fieldwave.upper.wirelesshart.network.Requester;
import org.fieldwave.upper.wirelesshart.network.Responder;
import org.fieldwave.upper.wirelesshart.network.Session;
import org.fieldwave.upper.wirelesshart.network.SessionKeys;

/** A device's sessions, each with its transport state. */
final class Peers {
    private static final int CAPACITY = 16;

    /** The far end of a session. */
    record Peer(Id id, long uniqueId, SessionKeys keys, Requester requester, Responder responder) {}

    record Id(int nickname, boolean broadcast) {}

    private final Map<Id, Peer> byId = new LinkedHashMap<>();
    private final IntFunction<Requester> newRequester;

    Peers(IntFunction<Requester> newRequester) {
        this.newRequester = newRequester;
    }

    Optional<Peer> find(int nickname, boolean broadcast) {
        return Optional.ofNullable(byId.get(new Id(nickname, broadcast)));
    }

    /** Opens a session, or changes its key. Takes the fields of command 963. */
    void write(Values values) {
        Id id = idOf(values);
        Session session =
                new Session(values.get(Field.KEY), 0, values.get(Field.PEER_COUNTER), ReplayWindow.DEFAULT_DEPTH);
        byId.computeIfAbsent(
                        id,
                        _ -> new Peer(
                                id,
                                values.get(Field.UNIQUE_ID),
                                new SessionKeys(session),
                                newRequester.apply(id.nickname),
                                new Responder()))
                .keys
                .changeTo(session);
    }

    boolean remove(Id id) {
        Peer peer = byId.remove(id);
        if (peer != null) {
            peer.requester.cancel().forEach(reply -> reply.accept(Optional.empty()));
        }
        return peer != null;
    }

    void clear() {
        byId.values().forEach(peer -> {
            peer.requester.cancel();
            peer.responder.abandon();
        });
        byId.clear();
    }

    void addTo(CommandTable table, ScheduleCommands timing) {
        table.attempt(WRITE_SESSION, MANAGER, values -> {
            if (values.get(Field.SESSION_TYPE) == Codes.SessionType.JOIN) {
                return ResponseCode.INVALID_SELECTION;
            }
            if (byId.size() >= CAPACITY && !byId.containsKey(idOf(values))) {
                return CommandTable.TABLE_FULL;
            }
            timing.whenDue(values, () -> write(values));
            values.set(Field.ENTRIES_LEFT, left());
            return ResponseCode.SUCCESS;
        });
        table.attempt(DELETE_SESSION, MANAGER, values -> {
            boolean found = remove(idOf(values));
            values.set(Field.ENTRIES_LEFT, left());
            return CommandTable.found(found);
        });
        table.readPages(
                READ_SESSIONS,
                5,
                _ -> byId.values().stream().map(Peers::describe).toList());
    }

    /** How many packets never came, by their counters (6.3.4). */
    long missedCounters() {
        return byId.values().stream()
                .mapToLong(peer -> peer.keys.current().missedCounters())
                .sum();
    }

    private int left() {
        return Math.max(0, CAPACITY - byId.size());
    }

    private static Id idOf(Values values) {
        return new Id(values.get(Field.PEER), values.get(Field.SESSION_TYPE) == Codes.SessionType.BROADCAST);
    }

    private static Values describe(Peer peer) {
        return Values.of(
                        Field.SESSION_TYPE, peer.id.broadcast ? Codes.SessionType.BROADCAST : Codes.SessionType.UNICAST)
                .set(Field.PEER, peer.id.nickname)
                .set(Field.UNIQUE_ID, peer.uniqueId)
                .set(Field.PEER_COUNTER, peer.keys.current().peerCounter())
                .set(Field.OWN_COUNTER, peer.keys.current().ownCounter());
    }
}
