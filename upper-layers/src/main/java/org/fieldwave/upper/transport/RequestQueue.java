package org.fieldwave.upper.transport;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.fieldwave.mac.node.Host;
import org.fieldwave.mac.node.Timer;

/**
 * The asking end of acknowledged transport: one request at a time, repeated until it is answered or given up.
 *
 * @param <Q> a request
 * @param <A> an answer
 */
public final class RequestQueue<Q, A> {
    private static final int RETRIES = 5;

    private static final int MOST_WAITING = 32;

    /** Each wait is longer than the last, so that retries do not add to the congestion that delayed the answer. */
    private static final double PATIENCE_GROWTH = 1.3;

    /** Puts a request on its way. */
    @FunctionalInterface
    public interface Sender<Q> {
        /** Returns how long an answer should take. {@code retry} is 0 at first. */
        long send(Q request, int retry);
    }

    private record Waiting<Q, A>(Q request, Consumer<Optional<A>> reply) {}

    private final Host host;
    private final Sender<Q> sender;
    private final Timer timer;
    private final Deque<Waiting<Q, A>> waiting = new ArrayDeque<>();
    private int retry;
    private int finished;

    public RequestQueue(Host host, Sender<Q> sender) {
        this.host = host;
        this.sender = sender;
        timer = host.newTimer(this::onTimeout);
    }

    /** The reply is empty if none came, or too many requests are waiting. */
    public void request(Q request, Consumer<Optional<A>> reply) {
        if (waiting.size() >= MOST_WAITING) {
            reply.accept(Optional.empty());
            return;
        }
        waiting.add(new Waiting<>(request, reply));
        if (waiting.size() == 1) {
            send();
        }
    }

    /** How many requests are open or wait their turn. */
    public int backlog() {
        return waiting.size();
    }

    /** How many requests have been answered or given up. */
    public int finished() {
        return finished;
    }

    /** Takes an answer, if there is an open request and it is to that. */
    public void onAnswer(A answer, Predicate<Q> answers) {
        if (!waiting.isEmpty() && answers.test(waiting.getFirst().request)) {
            finish(Optional.of(answer));
        }
    }

    /** Drops every request, and returns those who were waiting for a reply. */
    public List<Consumer<Optional<A>>> cancel() {
        List<Consumer<Optional<A>>> replies =
                waiting.stream().map(Waiting::reply).toList();
        waiting.clear();
        retry = 0;
        timer.cancel();
        return replies;
    }

    private void send() {
        long replyNs = sender.send(waiting.getFirst().request, retry);
        timer.wakeAt(host.nowNs() + (long) (replyNs * Math.pow(PATIENCE_GROWTH, retry)));
    }

    private void onTimeout() {
        if (retry++ < RETRIES) {
            send();
        } else {
            finish(Optional.empty());
        }
    }

    private void finish(Optional<A> answer) {
        Waiting<Q, A> done = waiting.remove();
        finished++;
        retry = 0;
        timer.cancel();
        if (!waiting.isEmpty()) {
            send();
        }
        done.reply.accept(answer);
    }
}
