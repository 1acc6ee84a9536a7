package org.fieldwave.upper.isa100.node;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.fieldwave.mac.isa100.link.DataLink;
import org.fieldwave.mac.isa100.link.Event;
import org.fieldwave.mac.isa100.table.NeighborRow;
import org.fieldwave.mac.node.Counts;
import org.fieldwave.upper.isa100.object.Item;
import org.fieldwave.upper.isa100.object.Join;
import org.fieldwave.upper.isa100.packet.Apdu;
import org.fieldwave.upper.isa100.packet.Ports;
import org.fieldwave.upper.isa100.session.Session;

/** A router's side of joins: it takes a device's calls to the manager, in its own session, and brings the answers back. */
final class JoinProxy {
    /** Anyone can ask, so only this many may hold up the router's own traffic. */
    private static final int MOST_JOINERS = 4;

    private static final Map<Item, Item> RELAYED = Map.of(
            Item.PROXY_SECURITY, Item.SECURITY, Item.PROXY_JOIN, Item.JOIN, Item.PROXY_CONTRACT, Item.JOIN_CONTRACT);

    private final DataLink link;
    private final long eui64;
    private final Session manager;
    private final Counts<Event> counters;
    private final Set<Long> waiting = new HashSet<>();

    JoinProxy(DataLink link, long eui64, Session manager, Counts<Event> counters) {
        this.link = link;
        this.eui64 = eui64;
        this.manager = manager;
        this.counters = counters;
    }

    void onPacket(long joiner, byte[] packet) {
        JoinHop hop = new JoinHop(link, eui64, joiner, joiner);
        List<Apdu> requests = hop.read(packet);
        List<Apdu> relayed = requests.stream()
                .flatMap(request -> relay(joiner, request).stream())
                .toList();
        if (relayed.isEmpty() || relayed.size() != requests.size()) {
            counters.add(Event.MALFORMED);
        } else if (waiting.size() < MOST_JOINERS && waiting.add(joiner)) {
            manager.request(relayed, reply -> {
                waiting.remove(joiner);
                reply.ifPresent(answers -> answer(hop, requests, answers));
            });
        }
    }

    /** Each request starts with an EUI-64, which must be its sender's. */
    private static Optional<Apdu> relay(long joiner, Apdu request) {
        return Item.of(Ports.DEVICE_MANAGEMENT, request)
                .map(RELAYED::get)
                .filter(item -> request.value(item.valueType()).isPresent()
                        && request.value().reader().bigEndian(8) == joiner)
                .map(item -> item.execute(request.value()));
    }

    private void answer(JoinHop hop, List<Apdu> requests, List<Apdu> answers) {
        List<Apdu> back = new ArrayList<>();
        for (int n = 0; n < requests.size(); n++) {
            Apdu request = requests.get(n);
            back.add(request.answer(answers.get(n).body()));
            if (Item.of(Ports.DEVICE_MANAGEMENT, request).equals(Optional.of(Item.PROXY_JOIN))) {
                // Its next frame comes from the short address, and cannot be checked without the EUI-64.
                answers.get(n)
                        .value(Join.Response.class)
                        .ifPresent(
                                given -> link.tables().put(new NeighborRow(given.address(), hop.peerEui64(), false)));
            }
        }
        hop.send(back);
    }
}
