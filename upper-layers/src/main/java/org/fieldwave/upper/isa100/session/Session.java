package org.fieldwave.upper.isa100.session;

import java.util.List;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.fieldwave.mac.isa100.link.Event;
import org.fieldwave.mac.isa100.table.Tai;
import org.fieldwave.mac.security.Ccm;
import org.fieldwave.mac.security.Key;
import org.fieldwave.upper.isa100.object.Item;
import org.fieldwave.upper.isa100.packet.Apdu;
import org.fieldwave.upper.isa100.packet.Apdus;
import org.fieldwave.upper.isa100.packet.Datagram;
import org.fieldwave.upper.isa100.packet.NetworkHeader;
import org.fieldwave.upper.isa100.packet.Party;
import org.fieldwave.upper.isa100.packet.Ports;
import org.fieldwave.upper.transport.RequestQueue;

/** Traffic with one peer under one key. Each end may ask the other, one datagram of requests at a time. */
public final class Session {
    /** Process traffic goes first: it has slots for twice its load, and nobody repeats a publication that waited too long. */
    private static final int PROCESS_PRIORITY = 12;

    private static final int MANAGEMENT_PRIORITY = 8;

    /** What had to be repeated may be the repair of a path that process traffic has choked. */
    private static final int REPEATED_MANAGEMENT_PRIORITY = 14;

    /** The objects at this end. */
    @FunctionalInterface
    public interface Server {
        /** Takes a request, an alert or a publication. What it answers to a publication is not sent. */
        Apdu serve(Item item, Apdu message);
    }

    private final Endpoint endpoint;
    private final Party peer;
    private final Ccm key;
    private final Ports ports;
    private final Server server;
    private final RequestQueue<List<Apdu>, List<Apdu>> requester;
    private final NavigableSet<Long> stampsSeen = new TreeSet<>();
    private NetworkHeader header = NetworkHeader.BASIC;
    private long lastStampSent;
    private long lastRequestStamp;
    private int nextId;
    private int freshness;
    private long heardNs;
    private List<Apdu> lastRequests = List.of();
    private List<Apdu> lastAnswers = List.of();

    Session(Endpoint endpoint, Party peer, Key key, Ports ports, Server server) {
        this.endpoint = endpoint;
        this.peer = peer;
        this.key = new Ccm(key);
        this.ports = ports;
        this.server = server;
        requester = new RequestQueue<>(endpoint.host, this::send);
        heardNs = endpoint.host.nowNs();
    }

    /** Names this contract in every datagram from now on. */
    public void useContract(int contract) {
        header = NetworkHeader.under(contract);
    }

    /** Sends requests or alerts until they are answered. The reply holds an answer to each, or is empty if none came. */
    public void request(List<Apdu> messages, Consumer<Optional<List<Apdu>>> reply) {
        requester.request(
                messages.stream().map(each -> each.withId(nextId++ & 0xFF)).toList(), reply);
    }

    /** How many calls of {@link #request} have had no reply yet. */
    public int backlog() {
        return requester.backlog();
    }

    public void publish(Apdu publication) {
        send(List.of(publication.withId(freshness++ & 0xFF)), 0);
    }

    /** For how long nothing has come from the peer. */
    public long silenceNs() {
        return endpoint.host.nowNs() - heardNs;
    }

    void cancel() {
        requester.cancel();
    }

    private long send(List<Apdu> messages, int retry) {
        lastStampSent = Math.max(lastStampSent + 1, Datagram.firstStampAt(endpoint.carrier.taiNs()));
        Datagram datagram =
                Datagram.sealed(header, ports, endpoint.self, peer, key, lastStampSent, Apdus.write(messages));
        int priority = ports.equals(Ports.PROCESS)
                ? PROCESS_PRIORITY
                : retry == 0 ? MANAGEMENT_PRIORITY : REPEATED_MANAGEMENT_PRIORITY;
        return endpoint.carrier.send(endpoint.self.address(), peer.address(), priority, datagram.toByteArray(), retry);
    }

    void receive(Datagram datagram) {
        long taiNs = endpoint.carrier.taiNs();
        long stamp = datagram.stampAt(taiNs);
        Optional<byte[]> content = datagram.open(peer, endpoint.self, key, stamp);
        // A clock correction may have set the time back, so stamps are kept for a while after they could come.
        stampsSeen.headSet(Datagram.oldestStampAt(taiNs - Tai.SECOND_NS)).clear();
        if (content.isEmpty() || !datagram.ports().equals(ports.reversed())) {
            endpoint.counters.add(Event.UNAUTHENTIC);
        } else if (!stampsSeen.add(stamp)) {
            endpoint.counters.add(Event.COPIES_DROPPED);
        } else {
            heardNs = endpoint.host.nowNs();
            dispatch(Apdus.read(content.get()), stamp);
        }
    }

    private void dispatch(List<Apdu> messages, long stamp) {
        if (messages.isEmpty()) {
            endpoint.counters.add(Event.MALFORMED);
        } else if (messages.getFirst().isAnswer()) {
            requester.onAnswer(messages, requests -> answers(messages, requests));
        } else if (messages.getFirst().body() instanceof Apdu.Publish) {
            messages.forEach(this::serve);
        } else if (stamp > lastRequestStamp) {
            // A request that was overtaken is an old copy, and must not undo what came after it.
            lastRequestStamp = stamp;
            boolean repeated = messages.equals(lastRequests);
            if (!repeated) {
                lastRequests = messages;
                lastAnswers = messages.stream().map(this::serve).toList();
            }
            send(lastAnswers, repeated ? 1 : 0);
        }
    }

    /** Whether there is one answer for each request, in their order. */
    public static boolean answers(List<Apdu> answers, List<Apdu> requests) {
        return answers.stream().allMatch(Apdu::isAnswer)
                && answers.stream()
                        .map(Apdu::id)
                        .toList()
                        .equals(requests.stream().map(Apdu::id).toList());
    }

    private Apdu serve(Apdu message) {
        return Item.of(ports.source(), message)
                .map(item -> server.serve(item, message))
                .orElseGet(message::refusal);
    }
}
