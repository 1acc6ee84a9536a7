package org.fieldwave.upper.wirelesshart.network;

import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.fieldwave.mac.slot.Link;
import org.fieldwave.mac.slot.Packet;
import org.fieldwave.mac.slot.PacketQueue;
import org.fieldwave.mac.slot.SlotEngine;
import org.fieldwave.mac.slot.Superframe;
import org.fieldwave.mac.wirelesshart.frame.Address;
import org.fieldwave.mac.wirelesshart.frame.Dlpdu;
import org.fieldwave.mac.wirelesshart.frame.Priority;
import org.fieldwave.mac.wirelesshart.link.LinkLayer;
import org.fieldwave.upper.wirelesshart.command.Command;
import org.fieldwave.upper.wirelesshart.command.CommandType;
import org.fieldwave.upper.wirelesshart.command.Field;
import org.fieldwave.upper.wirelesshart.command.Values;
import org.fieldwave.upper.wirelesshart.packet.KeyKind;
import org.fieldwave.upper.wirelesshart.packet.Npdu;

/** Queues packets for their next hop, by proxy, source route or graph.  */
public final class Forwarder {
    private static final int JOIN_LINK_ATTEMPTS = 4;
    private static final int MOST_WAITING_SETPOINTS = 8;
    private static final long DEFAULT_MAX_AGE_NS = 300_000_000_000L;
    private static final int SNIPPET_RANGE = 1 << 16;

    private final LinkLayer link;
    private final Npdu packet = new Npdu();
    private final long[] recent = new long[16];
    private int recentCount;
    private long maxAgeNs = DEFAULT_MAX_AGE_NS;

    public Forwarder(LinkLayer link) {
        this.link = link;
    }

    public long maxAgeNs() {
        return maxAgeNs;
    }

    public void setMaxAgeNs(long ns) {
        maxAgeNs = ns;
    }

    /** Whether a frame may carry this packet. Under the well-known key, only joining is spoken of. */
    public static boolean isAllowed(Dlpdu frame, Npdu carried) {
        boolean request = carried.source() == frame.source() && carried.destination() == Address.MANAGER;
        boolean response = carried.destination() == frame.destination() && carried.source() == Address.MANAGER;
        return frame.usesNetworkKey()
                || (carried.keyKind() == KeyKind.JOIN && (Address.isLong(frame.source()) ? request : response));
    }

    /** Queues a packet that starts here, and tells whether there was room. */
    public boolean send(byte[] npdu, Priority priority) {
        return offer(npdu, priority).filter(this::enqueue).isPresent();
    }

    /** The same, to one neighbour, whatever way the packet names. */
    public boolean sendBy(int firstHop, byte[] npdu, Priority priority) {
        return offer(npdu, priority)
                .filter(own -> queue(own, firstHop, LinkLayer.DIRECT, Integer.MAX_VALUE))
                .isPresent();
    }

    private Optional<Queued> offer(byte[] npdu, Priority priority) {
        UnsafeBuffer octets = new UnsafeBuffer(npdu);
        return packet.wrap(octets, 0, npdu.length) && link.engine().queue().room() > reserveAbove(priority) / 2
                ? Optional.of(new Queued(octets, 0, npdu.length, priority, packet.ttl()))
                : Optional.empty();
    }

    /** Takes on another node's packet, and returns the code with which to acknowledge it. */
    public int forward(Dlpdu frame) {
        if (!packet.wrap(frame) || packet.ttl() <= 1 || wasJustForwarded()) {
            return Dlpdu.ACK_ACCEPTED;
        }
        Priority priority = frame.priority();
        if (priority.code() < link.settings().leastPriority.code()) {
            return Dlpdu.ACK_PRIORITY_TOO_LOW;
        }
        if (link.isLeaving() || link.engine().queue().room() <= reserveAbove(priority)) {
            return priority == Priority.ALARM ? Dlpdu.ACK_NO_ALARM_BUFFER : Dlpdu.ACK_NO_BUFFER;
        }
        recent[recentCount] = fingerprint();
        recentCount = (recentCount + 1) % recent.length;
        int ttl = packet.ttl() == Npdu.ENDLESS_TTL ? Npdu.ENDLESS_TTL : packet.ttl() - 1;
        enqueue(new Queued(frame.buffer(), frame.payloadOffset(), frame.payloadLength(), priority, ttl));
        return Dlpdu.ACK_ACCEPTED;
    }

    /** Half a slot before the first link along a graph, in the last superframe that has this period (annex C.3). */
    public OptionalLong justBeforeLinkNs(int graphId, long periodNs) {
        SlotEngine engine = link.engine();
        for (Superframe superframe : engine.schedule().superframes().reversed()) {
            if (superframe.slots() * LinkLayer.SLOT_NS == periodNs) {
                for (Link each : engine.schedule().links()) {
                    if (each.superframeId() == superframe.id()
                            && each.transmits()
                            && link.graphs().leadsAlong(graphId, each)) {
                        long earliest = engine.asn() + 2;
                        long asn = earliest + Math.floorMod(each.slot() - earliest, superframe.slots());
                        return OptionalLong.of(engine.clock().localNs(asn * LinkLayer.SLOT_NS - LinkLayer.SLOT_NS / 2));
                    }
                }
            }
        }
        return OptionalLong.empty();
    }

    /** The alarm for a packet that the link layer gave up, if it calls for one. */
    public Optional<Command> alarmFor(Packet lost) {
        if (!packet.wrap(lost.octets(), 0, lost.length()) || packet.destination() == Address.BROADCAST) {
            return Optional.empty();
        }
        if (lost.route() == LinkLayer.DIRECT && link.isSilent(lost.nextHop())) {
            return Optional.of(CommandType.ALARM_SOURCE_ROUTE_FAILED.response(
                    Values.of(Field.NEIGHBOUR, (int) lost.nextHop()).set(Field.PACKET_MIC, packet.mic())));
        }
        return lost.route() >= 0 && packet.destination() == Address.GATEWAY
                ? Optional.of(CommandType.ALARM_GRAPH_ROUTE_FAILED.response(Values.of(Field.GRAPH, lost.route())))
                : Optional.empty();
    }

    /** Buffers kept free for what is more urgent. A node's own packets may use half of them. */
    private static int reserveAbove(Priority priority) {
        return switch (priority) {
            case COMMAND -> 4;
            case PROCESS_DATA -> 8;
            case NORMAL -> 12;
            case ALARM -> 16;
        };
    }

    /** A lost acknowledgement brings the same packet again. A join response is repeated on purpose. */
    private boolean wasJustForwarded() {
        long fingerprint = fingerprint();
        for (long each : recent) {
            if (each == fingerprint) {
                return !Address.isLong(packet.destination());
            }
        }
        return false;
    }

    /** With the TTL, so that a packet that a change of graph has turned back is not taken for a copy. */
    private long fingerprint() {
        return packet.mic() << 24 | (long) packet.asnSnippet() << 8 | packet.ttl();
    }

    private boolean enqueue(Queued queued) {
        int place = placeOnRoute(packet);
        if (packet.destination() == Address.BROADCAST) {
            List<Integer> below = link.graphs().neighbours(packet.graphId());
            below.forEach(child -> queue(queued, child, LinkLayer.DIRECT, Integer.MAX_VALUE));
            return true;
        }
        if (packet.proxy() == link.keys().address()) {
            boolean fits = queued.length <= Dlpdu.MAX_PAYLOAD_OCTETS - (Address.octets(packet.destination()) - 2);
            // All who join here share one link, which a repeat must not take up twice.
            long joiner = packet.destination();
            link.engine().queue().abandon(each -> each.route() == LinkLayer.BY_JOIN_LINK && each.nextHop() == joiner);
            return fits && queue(queued, packet.destination(), LinkLayer.BY_JOIN_LINK, JOIN_LINK_ATTEMPTS);
        }
        if (place < 0) {
            if (packet.source() == Address.GATEWAY) {
                dropOldSetpoints();
            }
            return queue(queued, packet.destination(), packet.graphId(), Integer.MAX_VALUE);
        }
        long end = packet.proxy() == Npdu.NO_PROXY ? packet.destination() : packet.proxy();
        long next = place + 1 < packet.routeHops() ? packet.routeHop(place + 1) : end;
        return !Address.isLong(next) && queue(queued, next, LinkLayer.DIRECT, Integer.MAX_VALUE);
    }

    /** Setpoints that wait for a dead neighbour must not take every buffer. The latest matter most. */
    private void dropOldSetpoints() {
        PacketQueue queue = link.engine().queue();
        int waiting = 0;
        for (int place = queue.size() - 1; place >= 0; place--) {
            if (queue.get(place).route() == packet.graphId() && ++waiting >= MOST_WAITING_SETPOINTS) {
                queue.get(place).expireAfter(Long.MIN_VALUE);
            }
        }
    }

    private record Queued(DirectBuffer octets, int offset, int length, Priority priority, int ttl) {}

    private boolean queue(Queued what, long nextHop, int route, int attempts) {
        long asn = link.engine().asn();
        // A packet may seem a slot or two younger than new, since the clocks differ.
        int ageSlots = Math.floorMod(asn + 2 - packet.asnSnippet(), SNIPPET_RANGE) - 2;
        Packet queued = link.engine().queue().offer(what.priority.code(), what.octets, what.offset, what.length);
        if (queued == null) {
            return false;
        }
        long expiryAsn = asn - ageSlots + maxAgeNs / LinkLayer.SLOT_NS;
        if (route == LinkLayer.DIRECT) {
            // Not after some number of tries: they may all fall on new links that the neighbour has yet to be given.
            expiryAsn = Math.min(expiryAsn, asn + link.settings().pathFailureNs / LinkLayer.SLOT_NS);
        }
        queued.to(nextHop, route).limitAttempts(attempts).expireAfter(expiryAsn);
        queued.octets().putByte(Npdu.TTL_OFFSET, (byte) what.ttl);
        return true;
    }

    private int placeOnRoute(Npdu other) {
        for (int place = 0; place < other.routeHops(); place++) {
            if (other.routeHop(place) == link.keys().address()) {
                return place;
            }
        }
        return -1;
    }
}
