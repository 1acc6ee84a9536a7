package org.fieldwave.upper.wiapa.network;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.fieldwave.mac.node.Host;
import org.fieldwave.mac.node.Timer;
import org.fieldwave.mac.wiapa.frame.Address;
import org.fieldwave.mac.wiapa.frame.Priority;
import org.fieldwave.mac.wiapa.link.DataLink;
import org.fieldwave.mac.wiapa.link.LinkProfile;
import org.fieldwave.mac.wiapa.link.LinkUser;
import org.fieldwave.mac.wire.OctetReader;
import org.fieldwave.upper.wiapa.packet.Apdu;
import org.fieldwave.upper.wiapa.packet.Attribute;
import org.fieldwave.upper.wiapa.packet.Npdu;
import org.fieldwave.upper.wiapa.packet.Reassembly;
import org.fieldwave.upper.wiapa.packet.Route;

/**
 * One device's network layer (clause 9). A packet that the link layer cannot deliver is given to it again once a
 * superframe, for as long as it lives.
 */
public final class Network implements LinkUser.Data {
    private static final int MAX_WAITING = 128;
    /** Longer than it takes to notice that a head has gone, with the time that a value may have spent there. */
    private static final int RECENT_SUPERFRAMES = 14;

    /** Takes what is addressed to this device. */
    interface Receiver {
        void onPacket(int source, Priority priority, Apdu content);
    }

    private record Handed(long asn, Npdu packet) {}

    private final DataLink link;
    private final NetworkProfile profile;
    private final Receiver receiver;
    private final RouteTable routes = new RouteTable();
    private final Reassembly reassembly = new Reassembly();
    private final Map<Attribute, Long> counters = new EnumMap<>(Attribute.class);
    private final Deque<Npdu> waiting = new ArrayDeque<>();
    private final Deque<Npdu> arrived = new ArrayDeque<>();
    private final Deque<Handed> recent = new ArrayDeque<>();
    private final Host host;
    private final Timer afterArrival;
    private int fragmentTag;

    Network(Host host, DataLink link, NetworkProfile profile, Receiver receiver) {
        this.host = host;
        this.link = link;
        this.profile = profile;
        this.receiver = receiver;
        afterArrival = host.newTimer(() -> drain(arrived).forEach(this::dispatch));
        link.setNetwork(this);
        host.every(profile.link().superframeNs(), () -> drain(waiting).forEach(this::forwardOrWait));
    }

    public RouteTable routes() {
        return routes;
    }

    /** One of the packet counts of table 80. */
    public long counter(Attribute which) {
        return counters.getOrDefault(which, 0L) & 0xFFFF_FFFFL;
    }

    public void setCounter(Attribute which, long value) {
        counters.put(which, value);
    }

    /** Sends the latest process values again: a head that has gone may have taken them with it. */
    public void resendRecent() {
        forgetOld();
        drain(recent).forEach(handed -> forwardOrWait(handed.packet));
    }

    void reset() {
        routes.clear();
        waiting.clear();
        recent.clear();
    }

    void send(int destination, Priority priority, Apdu content) {
        count(Attribute.PACKETS_FROM_AL);
        int routeId =
                routes.to(destination).stream().mapToInt(Route::id).findFirst().orElse(0);
        Npdu packet = Npdu.of(priority, destination, link.address(), routeId, link.asn(), content);
        if (link.address() == Address.NONE || packet.length() > Npdu.MAX_NSDU_OCTETS) {
            count(Attribute.PACKETS_FROM_AL_DROPPED);
        } else if (destination == link.address()) {
            arrive(packet);
        } else {
            packet.split(profile.link().maxPayloadOctets(), fragmentTag++).forEach(this::forwardOrWait);
        }
    }

    @Override
    public boolean onData(int neighbor, OctetReader payload) {
        count(Attribute.PACKETS_FROM_DLL);
        Npdu packet = Npdu.read(payload).filter(this::isAlive).orElse(null);
        boolean ours = packet != null && isOurs(packet);
        boolean passing =
                packet != null && !ours && Address.isHead(link.address()) && !Address.isBroadcast(packet.dst());
        if (packet == null || !(ours || passing) || (passing && waiting.size() >= MAX_WAITING / 2)) {
            count(Attribute.PACKETS_FROM_DLL_REJECTED);
            return !passing;
        }
        count(Attribute.PACKETS_FROM_DLL_ACCEPTED);
        arrive(packet);
        return true;
    }

    @Override
    public void onDelivered(byte[] payload) {
        Npdu packet = Npdu.read(OctetReader.of(payload)).orElseThrow();
        routes.noteResult(packet.dst(), true);
        if (packet.priority() == Priority.PROCESS_DATA && Address.isHead(packet.dst())) {
            recent.add(new Handed(link.asn(), packet));
            forgetOld();
        }
    }

    @Override
    public void onUndelivered(byte[] payload) {
        Npdu packet = Npdu.read(OctetReader.of(payload)).orElseThrow();
        routes.noteResult(packet.dst(), false);
        await(packet);
    }

    private boolean isOurs(Npdu packet) {
        return packet.dst() == link.address() || packet.dst() == Address.clusterBroadcast(link.address());
    }

    /** The work waits until the link layer has ordered its acknowledgement, for which a radio leaves a millisecond. */
    private void arrive(Npdu packet) {
        arrived.add(packet);
        afterArrival.wakeAt(host.nowNs());
    }

    private void dispatch(Npdu packet) {
        if (isOurs(packet)) {
            reassembly.add(packet).ifPresent(this::accept);
        } else {
            forwardOrWait(packet);
        }
    }

    private void accept(Npdu packet) {
        packet.content()
                .ifPresentOrElse(
                        content -> receiver.onPacket(packet.src(), packet.priority(), content),
                        () -> count(Attribute.PACKETS_FROM_DLL_REJECTED));
    }

    private void forwardOrWait(Npdu packet) {
        if (!isAlive(packet)) {
            return;
        }
        List<Integer> hops = nextHops(packet);
        long expiryAsn = link.asn() - packet.ageAt(link.asn()) + profile.lifetimeSlots();
        int spare = hops.size() > 1 ? hops.get(1) : Address.NONE;
        if (!hops.isEmpty() && link.send(packet.priority(), hops.getFirst(), spare, packet.toOctets(), expiryAsn)) {
            count(Attribute.PACKETS_OUT_TO_DLL);
        } else {
            await(packet);
        }
    }

    private List<Integer> nextHops(Npdu packet) {
        int head = Address.headOf(link.address());
        if (head != link.address() || Address.headOf(packet.dst()) == head) {
            return List.of(head != link.address() ? head : packet.dst());
        }
        List<Route> known = routes.to(packet.dst());
        if (known.isEmpty() && packet.src() != Address.GATEWAY && head != Address.GATEWAY) {
            known = routes.to(Address.GATEWAY);
            if (known.isEmpty()) {
                return List.of(link.timeSource());
            }
        }
        return known.stream().map(Route::nextHop).toList();
    }

    private void await(Npdu packet) {
        if (waiting.size() < MAX_WAITING && isAlive(packet)) {
            waiting.add(packet);
        }
    }

    /** A stamp may lie a little ahead, since a contention period's frames and a neighbour's clock may. */
    private boolean isAlive(Npdu packet) {
        int age = packet.ageAt(link.asn());
        return age >= -LinkProfile.ACTIVE_SLOTS && age <= profile.lifetimeSlots();
    }

    private void forgetOld() {
        long oldestAsn = link.superframesAgo(RECENT_SUPERFRAMES);
        while (!recent.isEmpty() && (recent.size() > MAX_WAITING / 2 || recent.getFirst().asn < oldestAsn)) {
            recent.removeFirst();
        }
    }

    private void count(Attribute counter) {
        counters.merge(counter, 1L, Long::sum);
    }

    private static <T> List<T> drain(Deque<T> queue) {
        List<T> all = List.copyOf(queue);
        queue.clear();
        return all;
    }
}
