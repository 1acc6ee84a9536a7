package org.fieldwave.upper.wirelesshart.manager;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.fieldwave.mac.security.Key;
import org.fieldwave.mac.wire.Octets;
import org.fieldwave.upper.wirelesshart.command.Command;
import org.fieldwave.upper.wirelesshart.command.Values;
import org.fieldwave.upper.wirelesshart.network.SessionKeys;
import org.fieldwave.upper.wirelesshart.port.JoinedDevice;
import org.jspecify.annotations.Nullable;

/** All that the manager knows of one device or access point. It keeps its nickname and join counter when it is gone. */
final class Member {
    /** Scheduling flags (command 842). */
    static final int TRANSIENT = 1;

    static final int NON_ROUTING = 2;
    static final int HANDHELD = 4;

    /** The constants' names are stored. */
    enum Phase {
        GONE,
        /** Its join response is on the way. */
        ADMITTED,
        /** It has a session with the manager, and is reached through its proxy. */
        QUARANTINED,
        OPERATIONAL
    }

    /** One command of a transaction. The constants' names are stored. */
    record Change(Kind kind, Command entry) {
        enum Kind {
            ADD,
            REMOVE,
            /** A command that leaves nothing to keep track of. */
            ONCE
        }

        Command request() {
            return kind == Kind.REMOVE ? Entries.removal(entry).orElseThrow() : entry;
        }
    }

    /** A device's keys, from its admission on. */
    static final class Keys {
        final SessionKeys withManager;
        Key withGateway;

        /** The manager's broadcast counter when the device was given that session. */
        long firstBroadcast;

        Keys(SessionKeys withManager, Key withGateway, long firstBroadcast) {
            this.withManager = withManager;
            this.withGateway = withGateway;
            this.firstBroadcast = firstBroadcast;
        }
    }

    final long uniqueId;
    final int nickname;
    final boolean accessPoint;
    String tag;
    int flags;
    long joinCounter = -1;
    int joins;
    Phase phase = Phase.GONE;

    @Nullable
    Keys keys;

    int proxy;
    int maxLinks = Integer.MAX_VALUE;

    /** Sealed once: a join response has no counter of its own, so only the same octets may be sent again. */
    byte[] joinResponse = {};

    /** The entries that it has confirmed. */
    final Set<Command> held = new LinkedHashSet<>();

    /** The transaction that is open, and its sequence number or the next one's. */
    List<Change> pending = List.of();

    int sequence;
    final List<Booking> bookings = new ArrayList<>();
    final Map<Integer, Service> services = new TreeMap<>();

    // What follows is not stored: a manager that takes over works it out or learns it again.

    final Deque<Command> errands = new ArrayDeque<>();
    final Deque<Runnable> afterErrands = new ArrayDeque<>();

    /** From an access point to the member, by links that both ends hold. Empty if there is none. */
    List<Integer> route = List.of();

    boolean suspect;
    /** Whether a handheld has had its maintenance superframe turned on. */
    boolean maintained;
    /** From command 777, which is asked only while the backbone is to be line-powered. */
    OptionalInt powerSource = OptionalInt.empty();

    long lastHeardNs;
    long unsettledNs;
    long joinedAsn;
    Values health = new Values();
    List<Values> neighbourHealth = List.of();

    Member(long uniqueId, int nickname, boolean accessPoint) {
        this.uniqueId = uniqueId;
        this.nickname = nickname;
        this.accessPoint = accessPoint;
        tag = Octets.hex(uniqueId, 5);
    }

    boolean isPresent() {
        return phase != Phase.GONE;
    }

    boolean isOperational() {
        return phase == Phase.OPERATIONAL;
    }

    boolean mayRoute() {
        return (flags & (TRANSIENT | NON_ROUTING | HANDHELD)) == 0;
    }

    boolean isHandheld() {
        return (flags & HANDHELD) != 0;
    }

    boolean isOperationalDevice() {
        return isOperational() && !accessPoint;
    }

    Keys keys() {
        return Objects.requireNonNull(keys, "only a device that is present has keys");
    }

    /** Whether it has the entry, or may have. */
    boolean mayHold(Command entry) {
        return held.contains(entry) || pending.stream().anyMatch(change -> change.entry.equals(entry));
    }

    Stream<Booking> edges() {
        return bookings.stream().filter(booking -> booking.purpose.isEdge());
    }

    Stream<Booking> setpointBookings() {
        return bookings.stream().filter(booking -> booking.serviceId == Service.FROM_GATEWAY);
    }

    JoinedDevice asJoined() {
        return new JoinedDevice(uniqueId, nickname, tag);
    }
}
