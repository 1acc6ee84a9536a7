package org.fieldwave.upper.isa100.session;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.fieldwave.mac.isa100.link.Event;
import org.fieldwave.mac.node.Counts;
import org.fieldwave.mac.node.Host;
import org.fieldwave.mac.security.Key;
import org.fieldwave.upper.isa100.packet.Datagram;
import org.fieldwave.upper.isa100.packet.Fragment;
import org.fieldwave.upper.isa100.packet.Party;
import org.fieldwave.upper.isa100.packet.Ports;
import org.fieldwave.upper.isa100.packet.Reassembly;

/** The network and transport layers at one address: a session for each peer. Nothing else gets through. */
public final class Endpoint {
    final Host host;
    final Party self;
    final Carrier carrier;
    final Counts<Event> counters;

    private final Map<Integer, Session> sessions = new HashMap<>();
    private final Reassembly reassembly = new Reassembly();

    public Endpoint(Host host, Party self, Carrier carrier, Counts<Event> counters) {
        this.host = host;
        this.self = self;
        this.carrier = carrier;
        this.counters = counters;
    }

    /**
     * Starts a session in the place of any other with that peer.
     *
     * @param key one that no earlier session had
     * @param ports of the datagrams that this end sends
     */
    public Session open(Party peer, Key key, Ports ports, Session.Server server) {
        close(peer.address());
        Session session = new Session(this, peer, key, ports, server);
        sessions.put(peer.address(), session);
        return session;
    }

    /** Open requests are dropped without a reply. */
    public void close(int peer) {
        Optional.ofNullable(sessions.remove(peer)).ifPresent(Session::cancel);
    }

    public void closeAll() {
        List.copyOf(sessions.keySet()).forEach(this::close);
    }

    /** Takes a link layer's payload: a packet, or a fragment of one. */
    public void onPacket(int source, byte[] payload) {
        Session session = sessions.get(source);
        if (session == null) {
            counters.add(Event.UNAUTHENTIC);
            return;
        }
        Fragment.read(payload)
                .map(fragment -> reassembly.add(source, self.address(), fragment))
                .orElse(Optional.of(payload))
                .ifPresent(packet ->
                        Datagram.read(packet).ifPresentOrElse(session::receive, () -> counters.add(Event.MALFORMED)));
    }
}
