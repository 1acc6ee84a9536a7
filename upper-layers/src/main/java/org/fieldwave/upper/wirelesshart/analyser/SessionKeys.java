package org.fieldwave.upper.wirelesshart.analyser;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.fieldwave.mac.dissect.BoundedMap;
import org.fieldwave.mac.dissect.Fields;
import org.fieldwave.mac.security.Ccm;
import org.fieldwave.mac.security.Key;
import org.fieldwave.mac.security.KeyList;
import org.fieldwave.mac.security.KeyRing;
import org.fieldwave.mac.security.ReplayWindow;
import org.fieldwave.mac.wirelesshart.frame.Address;
import org.fieldwave.upper.wirelesshart.command.Codes;
import org.fieldwave.upper.wirelesshart.command.Field;
import org.fieldwave.upper.wirelesshart.command.Values;
import org.fieldwave.upper.wirelesshart.packet.KeyKind;
import org.fieldwave.upper.wirelesshart.packet.Npdu;

/** One network's end-to-end keys: those that the user gave, and those that the manager was overheard handing out. */
final class SessionKeys {
    private static final int MOST_DIRECTIONS = 16_384;
    /** A key that is being replaced stays in use for a while. */
    private static final int KEYS_PER_DIRECTION = 3;

    /** A packet that was opened. */
    static final class Opened {
        final byte[] tpdu;
        final long counter;
        /** It was heard before: on an earlier hop, or as an earlier attempt. */
        final boolean repeated;

        private Opened(byte[] tpdu, long counter, boolean repeated) {
            this.tpdu = tpdu;
            this.counter = counter;
            this.repeated = repeated;
        }
    }

    private record Direction(long source, long destination) {}

    private record Session(Ccm key, ReplayWindow counters) {}

    private final KeyList joinKeys;
    private final KeyList givenKeys;
    private final Search search;
    private final Map<Direction, Deque<Session>> sessions = new BoundedMap<>(MOST_DIRECTIONS);

    SessionKeys(KeyRing given, Search search) {
        joinKeys = new KeyList(given.join());
        givenKeys = new KeyList(given.session());
        this.search = search;
    }

    KeyList joinKeys() {
        return joinKeys;
    }

    /** Whether a key is known that ought to open this packet. */
    boolean hasKeyFor(Npdu packet) {
        return packet.keyKind() == KeyKind.JOIN ? !joinKeys.isEmpty() : sessions.containsKey(directionOf(packet));
    }

    /** A frame whose FCS failed is not worth a search, and moves no counter. */
    Optional<Opened> open(Npdu packet, boolean intact) {
        if (packet.keyKind() == KeyKind.JOIN) {
            return joinKeys.first(key -> packet.open(key, packet.counter()))
                    .map(tpdu -> new Opened(tpdu, packet.counter(), false));
        }
        List<Session> known = List.copyOf(sessions.getOrDefault(directionOf(packet), new ArrayDeque<>()));
        Optional<Opened> opened = known.stream()
                .flatMap(session -> open(packet, session, likelyCounter(packet, session), intact).stream())
                .findFirst();
        if (opened.isPresent() || !intact) {
            return opened;
        }
        return known.stream()
                .flatMap(session -> findCounter(packet, session.key, session.counters.highest() - Search.STEP)
                        .flatMap(counter -> open(packet, session, counter, true))
                        .stream())
                .findFirst()
                .or(() -> givenKeys.first(key -> findCounter(packet, key, 0)
                        .flatMap(counter -> open(
                                packet,
                                learn(packet.source(), packet.destination(), key.key(), counter),
                                counter,
                                true))));
    }

    private static long likelyCounter(Npdu packet, Session session) {
        return packet.keyKind() == KeyKind.SESSION
                ? session.counters.expand((int) packet.counter(), Byte.SIZE)
                : packet.counter();
    }

    private Optional<Long> findCounter(Npdu packet, Ccm key, long first) {
        return packet.keyKind() == KeyKind.SESSION
                ? search
                        .from(
                                first,
                                (int) packet.counter(),
                                counter -> packet.open(key, counter).isPresent())
                        .stream()
                        .boxed()
                        .findAny()
                : packet.open(key, packet.counter()).map(_ -> packet.counter());
    }

    private static Optional<Opened> open(Npdu packet, Session session, long counter, boolean intact) {
        return packet.open(session.key, counter)
                .map(tpdu -> new Opened(
                        tpdu,
                        counter,
                        !(intact ? session.counters.accept(counter) : session.counters.isFresh(counter))));
    }

    /** Takes a session from command 963 or 823, as told to a device. */
    void learn(long device, Values fields) {
        int peer = fields.get(Field.PEER);
        Key key = fields.get(Field.KEY);
        boolean broadcast = fields.find(Field.SESSION_TYPE).equals(Optional.of(Codes.SessionType.BROADCAST));
        learn(peer, broadcast ? Address.BROADCAST : device, key, fields.get(Field.PEER_COUNTER));
        if (!broadcast) {
            learn(device, peer, key, 0);
        }
    }

    private Session learn(long source, long destination, Key key, long firstCounter) {
        Deque<Session> known = sessions.computeIfAbsent(new Direction(source, destination), _ -> new ArrayDeque<>());
        for (Session session : known) {
            if (session.key.key().equals(key)) {
                return session;
            }
        }
        if (known.size() == KEYS_PER_DIRECTION) {
            known.removeLast();
        }
        known.addFirst(new Session(new Ccm(key), new ReplayWindow(firstCounter)));
        return known.getFirst();
    }

    private static Direction directionOf(Npdu packet) {
        return new Direction(packet.source(), packet.destination());
    }

    List<Fields> reveal() {
        return sessions.entrySet().stream()
                .flatMap(entry -> entry.getValue().stream()
                        .map(session -> new Fields()
                                .put("src", Address.format(entry.getKey().source))
                                .put("dst", Address.format(entry.getKey().destination))
                                .put("key", session.key.key().revealHex())))
                .toList();
    }
}
