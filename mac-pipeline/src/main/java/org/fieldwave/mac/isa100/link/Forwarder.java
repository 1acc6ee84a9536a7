package org.fieldwave.mac.isa100.link;

import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.fieldwave.mac.isa100.frame.Address;
import org.fieldwave.mac.isa100.frame.Dpdu;
import org.fieldwave.mac.isa100.frame.RouteHeader;
import org.fieldwave.mac.isa100.table.GraphRow;
import org.fieldwave.mac.isa100.table.JoinInfo;
import org.fieldwave.mac.isa100.table.LinkKind;
import org.fieldwave.mac.isa100.table.Tai;
import org.fieldwave.mac.node.Counts;
import org.fieldwave.mac.node.Transceiver;
import org.fieldwave.mac.slot.Link;
import org.fieldwave.mac.slot.Packet;
import org.fieldwave.mac.slot.SlotEngine;
import org.jspecify.annotations.Nullable;

/**
 * Graph and source routing. A queued packet is its route header and its payload, bound for one neighbour or along a
 * graph; an empty one is a poll.
 */
final class Forwarder {
    private static final long LIFETIME_NS = 30 * Tai.SECOND_NS;
    private static final int LIFETIME_CYCLES = 8;
    private static final int ATTEMPTS_FOR_ONE_NEIGHBOR = 16;
    private static final int NO_GRAPH = 0;
    private static final int POLL_PRIORITY = 0;

    /** A packet whose own links fail this often also tries the common ones, which are more forgiving of a wrong clock. */
    private static final int ATTEMPTS_BEFORE_COMMON = 3;

    private static final int REMEMBERED_PACKETS = 32;

    private final SlotEngine engine;
    private final LinkTables tables;
    private final Identity identity;
    private final Counts<Event> counters;
    private final UnsafeBuffer scratch = new UnsafeBuffer(new byte[Transceiver.MAX_PSDU_OCTETS]);
    private final long[] recent = new long[REMEMBERED_PACKETS];
    private int nextRecent;

    Forwarder(SlotEngine engine, LinkTables tables, Identity identity, Counts<Event> counters) {
        this.engine = engine;
        this.tables = tables;
        this.identity = identity;
        this.counters = counters;
    }

    /** Queues a packet for the next step of its route, which loses the entries that have been used. */
    void route(RouteHeader route, DirectBuffer payload, int offset, int length) {
        while (route.count() > 0 && isUsedUp(route)) {
            route.removeFirst();
        }
        if (route.count() == 0) {
            queue(route, route.destination(), NO_GRAPH, payload, offset, length);
        } else if (RouteHeader.isGraph(route.entry(0))) {
            queue(route, Address.NONE, RouteHeader.graphId(route.entry(0)), payload, offset, length);
        } else {
            queue(route, route.removeFirst(), NO_GRAPH, payload, offset, length);
        }
    }

    /** A graph ends at the node whose address follows it. */
    private boolean isUsedUp(RouteHeader route) {
        int place = RouteHeader.isGraph(route.entry(0)) ? 1 : 0;
        return place < route.count() && route.entry(place) == identity.address();
    }

    void queue(RouteHeader route, long neighbor, int graph, DirectBuffer payload, int offset, int length) {
        boolean reachable = graph != NO_GRAPH
                ? tables.graph(graph) != null
                : !Address.isShort(neighbor) || tables.neighbor(neighbor) != null;
        if (!reachable
                || length > RouteHeader.room(route.count())
                || engine.queue().room() == 0) {
            counters.add(Event.PACKETS_DROPPED);
            return;
        }
        int headerLength = route.write(scratch, 0, Address.NONE, Address.NONE);
        scratch.putBytes(headerLength, payload, offset, length);
        offer(route.priority(), headerLength + length, neighbor, graph);
    }

    /** Queues a frame without a payload for a clock source, unless one is waiting. */
    void poll() {
        if (waitingPoll() == null) {
            offer(POLL_PRIORITY, 0, Address.NONE, GraphRow.UPLINK);
        }
    }

    /** The time has come with the acknowledgement of another frame. */
    void dropPoll() {
        Packet poll = waitingPoll();
        if (poll != null) {
            poll.expireAfter(Long.MIN_VALUE);
        }
    }

    private @Nullable Packet waitingPoll() {
        for (int place = engine.queue().size() - 1; place >= 0; place--) {
            if (engine.queue().get(place).length() == 0) {
                return engine.queue().get(place);
            }
        }
        return null;
    }

    private void offer(int priority, int length, long neighbor, int graph) {
        Packet packet = engine.queue().offer(priority, scratch, 0, length);
        if (packet != null) {
            long lifetimeNs = Math.max(LIFETIME_NS, LIFETIME_CYCLES * tables.cycleNs());
            packet.to(neighbor, graph)
                    .expireAfter(engine.grid().slotAt(engine.networkNs() + lifetimeNs))
                    .limitAttempts(graph == NO_GRAPH ? ATTEMPTS_FOR_ONE_NEIGHBOR : Integer.MAX_VALUE);
        }
    }

    /**
     * To whom the packet may go on this link; {@link Address#NONE} if to nobody. On a graph it is first offered to the
     * preferred neighbour, and after a failure to whichever of the three has the next link.
     */
    long nextHop(Link link, Packet packet) {
        int[] ranked = tables.graph(packet.route());
        long turn =
                ranked == null ? packet.nextHop() : ranked[(firstSound(ranked) + packet.attempts()) % ranked.length];
        Neighbor neighbor = tables.neighbor(turn);
        return switch (LinkKind.of(link)) {
            case TRANSMIT, TRANSMIT_SHARED -> {
                boolean failsOver = ranked != null && packet.attempts() > 0 && contains(ranked, link.neighbor());
                // The preferred neighbour is tried even while in doubt, or it would never be found lost, or sound
                // again.
                boolean preferred = ranked != null && ranked[0] == link.neighbor();
                yield link.neighbor() == turn || failsOver || preferred ? link.neighbor() : Address.NONE;
            }
            case TRANSMIT_OUTWARD -> neighbor == null || !neighbor.clockSource ? turn : Address.NONE;
            case COMMON -> needsCommonLink(neighbor, packet) ? turn : Address.NONE;
            case RECEIVE, ADVERTISE -> Address.NONE;
        };
    }

    private boolean needsCommonLink(@Nullable Neighbor neighbor, Packet packet) {
        if (neighbor != null) {
            return !neighbor.linked || packet.attempts() >= ATTEMPTS_BEFORE_COMMON;
        }
        // A joining device listens only where the advertisement told it to.
        JoinInfo join = tables.joinInfo();
        return join != null && join.receive().equals(join.transmit());
    }

    private int firstSound(int[] ranked) {
        for (int rank = 0; rank < ranked.length; rank++) {
            Neighbor neighbor = tables.neighbor(ranked[rank]);
            if (neighbor != null && !neighbor.isDoubtful()) {
                return rank;
            }
        }
        return 0;
    }

    private static boolean contains(int[] addresses, int address) {
        for (int each : addresses) {
            if (each == address) {
                return true;
            }
        }
        return false;
    }

    void onTaken(Packet packet, long neighbor) {
        int[] ranked = tables.graph(packet.route());
        if (ranked != null && ranked[0] != neighbor && packet.length() > 0) {
            counters.add(Event.FAILOVERS);
        }
    }

    /** Notes a packet, and tells whether it is new. When an acknowledgement is lost, the same one comes again. */
    boolean isNew(Dpdu frame) {
        long hash = frame.route().source();
        for (int n = 0; n < frame.payloadLength(); n++) {
            hash = hash * 0x9E3779B97F4A7C15L + frame.octets().getByte(frame.payloadOffset() + n);
        }
        for (long seen : recent) {
            if (seen == hash) {
                return false;
            }
        }
        recent[nextRecent] = hash;
        nextRecent = (nextRecent + 1) % recent.length;
        return true;
    }
}
