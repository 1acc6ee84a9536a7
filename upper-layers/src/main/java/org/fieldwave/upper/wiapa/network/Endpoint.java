package org.fieldwave.upper.wiapa.network;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.fieldwave.mac.node.Host;
import org.fieldwave.mac.wiapa.frame.Priority;
import org.fieldwave.mac.wiapa.link.DataLink;
import org.fieldwave.upper.wiapa.packet.Apdu;
import org.fieldwave.upper.wiapa.packet.Message;

/**
 * One device's application sub-layer (10.3). A request is repeated until it is answered, and is served once however
 * often it comes.
 */
public final class Endpoint {
    private static final int TRIES = 4;
    private static final int DEFAULT_TIMEOUT_SUPERFRAMES = 10;
    private static final int REMEMBERED_REQUESTS = 512;

    /** Takes requests and publications. */
    public interface Server {
        /** A request may be answered later, or never. */
        void serve(int source, Message message, Consumer<Message.Response> reply);
    }

    private record Open(
            int to,
            Priority priority,
            Apdu request,
            Consumer<Optional<Message.Response>> then,
            int tries,
            long sentNs) {}

    private record Asked(int source, Apdu request) {}

    private final Host host;
    private final Network network;
    private final Map<Integer, Open> open = new LinkedHashMap<>();
    /** Empty while the answer is awaited. */
    private final Map<Asked, Optional<Message.Response>> served = new LinkedHashMap<>();

    private Server server = (_, _, _) -> {};
    private long timeoutNs;
    private int sequence;

    public Endpoint(Host host, DataLink link, NetworkProfile profile) {
        this.host = host;
        network = new Network(host, link, profile, this::onPacket);
        timeoutNs = DEFAULT_TIMEOUT_SUPERFRAMES * profile.link().superframeNs();
        sequence = host.random().nextInt(1 << 16);
        host.every(profile.link().superframeNs(), this::repeatOverdue);
    }

    public Network network() {
        return network;
    }

    public void setServer(Server server) {
        this.server = server;
    }

    public long timeoutNs() {
        return timeoutNs;
    }

    public void setTimeoutNs(long ns) {
        timeoutNs = ns;
    }

    /** Forgets routes, packets and requests, whose callers hear no more. */
    public void reset() {
        network.reset();
        open.clear();
        served.clear();
    }

    /** Sends once, and awaits nothing. */
    public void send(int to, Priority priority, int vcr, Message message) {
        network.send(to, priority, new Apdu(vcr, nextSequence(), message));
    }

    /** The caller is given nothing if no answer came. */
    public void request(int to, Priority priority, Message.Request request, Consumer<Optional<Message.Response>> then) {
        transmit(new Open(to, priority, new Apdu(Apdu.MANAGEMENT_VCR, nextSequence(), request), then, 0, 0));
    }

    /** A management request, of which only success matters. */
    public void command(int to, Message.Request request, Consumer<Boolean> succeeded) {
        request(
                to,
                Priority.COMMAND,
                request,
                answer -> succeeded.accept(
                        answer.filter(Message.Response::succeeded).isPresent()));
    }

    private int nextSequence() {
        sequence = (sequence + 1) & 0xFFFF;
        return sequence;
    }

    private void transmit(Open each) {
        open.put(
                each.request.sequence(),
                new Open(each.to, each.priority, each.request, each.then, each.tries + 1, host.nowNs()));
        network.send(each.to, each.priority, each.request);
    }

    /** Each try waits longer, lest repeats add to the congestion that delays the answer. */
    private void repeatOverdue() {
        for (Open each : List.copyOf(open.values())) {
            if (host.nowNs() - each.sentNs >= each.tries * timeoutNs && open.remove(each.request.sequence()) != null) {
                if (each.tries < TRIES) {
                    transmit(each);
                } else {
                    each.then.accept(Optional.empty());
                }
            }
        }
    }

    private void onPacket(int source, Priority priority, Apdu content) {
        switch (content.message()) {
            case Message.Response response -> {
                Open asked = open.get(content.sequence());
                if (asked != null && asked.to == source) {
                    open.remove(content.sequence());
                    asked.then.accept(Optional.of(response));
                }
            }
            case Message.Request _ -> onRequest(new Asked(source, content), priority);
            case Message.Publish _, Message.Aggregate _ -> server.serve(source, content.message(), _ -> {});
        }
    }

    private void onRequest(Asked asked, Priority priority) {
        Consumer<Message.Response> reply = response -> {
            served.replace(asked, Optional.of(response));
            network.send(asked.source, priority, new Apdu(asked.request.vcr(), asked.request.sequence(), response));
        };
        if (served.containsKey(asked)) {
            served.getOrDefault(asked, Optional.empty()).ifPresent(reply);
            return;
        }
        served.put(asked, Optional.empty());
        if (served.size() > REMEMBERED_REQUESTS) {
            served.remove(served.keySet().iterator().next());
        }
        server.serve(asked.source, asked.request.message(), reply);
    }
}
