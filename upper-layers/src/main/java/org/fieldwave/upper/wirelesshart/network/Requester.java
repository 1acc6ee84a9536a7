package org.fieldwave.upper.wirelesshart.network;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.fieldwave.mac.node.Host;
import org.fieldwave.mac.node.Timer;
import org.fieldwave.upper.wirelesshart.command.Command;
import org.fieldwave.upper.wirelesshart.packet.Tpdu;

/** The asking end of acknowledged transport: one request at a time, repeated until it is answered or given up. */
public final class Requester {
    public static final int RETRIES = 5;

    private static final int MOST_WAITING = 32;

    /** Each wait is longer than the last, so that retries do not add to the congestion that delayed the answer. */
    private static final double PATIENCE_GROWTH = 1.3;

    /** Puts a request on its way. */
    @FunctionalInterface
    public interface Sender {
        /** Returns how long an answer should take. {@code retry} is 0 at first. */
        long send(Tpdu request, int retry);
    }

    private record Request(List<Command> commands, Consumer<Optional<Tpdu>> reply) {}

    private final Host host;
    private final Sender sender;
    private final Timer timer;
    private final Deque<Request> waiting = new ArrayDeque<>();
    private int sequence;
    private int retry;

    public Requester(Host host, int firstSequence, Sender sender) {
        this.host = host;
        this.sender = sender;
        sequence = firstSequence;
        timer = host.newTimer(this::onTimeout);
    }

    /** Of the open request, or else of the next. */
    public int sequence() {
        return sequence;
    }

    /** The reply is empty if none came, or too many requests are waiting. */
    public void request(List<Command> commands, Consumer<Optional<Tpdu>> reply) {
        if (waiting.size() >= MOST_WAITING) {
            reply.accept(Optional.empty());
            return;
        }
        waiting.add(new Request(commands, reply));
        if (waiting.size() == 1) {
            send();
        }
    }

    public void onResponse(Tpdu response) {
        if (!waiting.isEmpty() && response.sequence() == sequence) {
            finish(Optional.of(response));
        }
    }

    /** Drops every request, and returns those who were waiting for a reply. */
    public List<Consumer<Optional<Tpdu>>> cancel() {
        List<Consumer<Optional<Tpdu>>> replies =
                waiting.stream().map(Request::reply).toList();
        waiting.clear();
        timer.cancel();
        return replies;
    }

    private void send() {
        Tpdu request = new Tpdu(true, false, false, sequence, 0, 0, waiting.getFirst().commands);
        long replyNs = sender.send(request, retry);
        timer.wakeAt(host.nowNs() + (long) (replyNs * Math.pow(PATIENCE_GROWTH, retry)));
    }

    private void onTimeout() {
        if (retry++ < RETRIES) {
            send();
        } else {
            finish(Optional.empty());
        }
    }

    private void finish(Optional<Tpdu> response) {
        Request done = waiting.remove();
        sequence = (sequence + 1) % Tpdu.SEQUENCES;
        retry = 0;
        timer.cancel();
        if (!waiting.isEmpty()) {
            send();
        }
        done.reply.accept(response);
    }
}
