package org.fieldwave.upper.wirelesshart.service;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.fieldwave.mac.node.Host;
import org.fieldwave.upper.wirelesshart.command.Command;
import org.fieldwave.upper.wirelesshart.command.ResponseCode;
import org.jspecify.annotations.Nullable;

/**
 * HART's delayed response mechanism. Slow work is waited for as long as the asker can wait. After that the asker is
 * told that it has started, and gets the result by repeating the same request.
 */
public final class DelayedResponses {
    /** Well within the 24 hours of 8.2.10, so that a stale result never answers a new request. */
    private static final long KEPT_NS = Duration.ofMinutes(10).toNanos();

    private record Asked(long device, Command request) {}

    private static final class Job {
        private final List<Consumer<Command>> waiting = new ArrayList<>();
        private @Nullable Command result;
        private long finishedNs;
    }

    private final Host host;
    private final int capacity;
    private final Map<Asked, Job> jobs = new HashMap<>();

    DelayedResponses(Host host, int capacity) {
        this.host = host;
        this.capacity = capacity;
    }

    public int capacity() {
        return capacity;
    }

    /**
     * Responds within {@code patience}.
     *
     * @param device tells the same request to different devices apart
     * @param work started unless it already was; it must give one result in the end
     */
    public void answer(
            long device,
            Command request,
            Duration patience,
            Consumer<Consumer<Command>> work,
            Consumer<Command> response) {
        jobs.values().removeIf(job -> job.result != null && host.nowNs() - job.finishedNs > KEPT_NS);
        Asked asked = new Asked(device, request);
        Job known = jobs.get(asked);
        if (known != null && known.result != null) {
            jobs.remove(asked);
            response.accept(known.result);
        } else if (known != null) {
            await(known, patience, response, request.refuse(ResponseCode.DELAY_RUNNING));
        } else if (makeRoom()) {
            Job job = new Job();
            jobs.put(asked, job);
            await(job, patience, response, request.refuse(ResponseCode.DELAY_STARTED));
            work.accept(result -> finish(asked, job, result));
        } else {
            response.accept(request.refuse(ResponseCode.BUSY));
        }
    }

    /** Forgets the results that nobody has fetched (command 106). */
    public void flush() {
        jobs.values().removeIf(job -> job.result != null);
    }

    /** Ends all work as failed, and forgets it. */
    public void abandon() {
        Map<Asked, Job> open = new LinkedHashMap<>(jobs);
        open.forEach((asked, job) -> finish(asked, job, asked.request.refuse(ResponseCode.DELAY_DEAD)));
        jobs.clear();
    }

    private boolean makeRoom() {
        if (jobs.size() >= capacity) {
            flush();
        }
        return jobs.size() < capacity;
    }

    private void await(Job job, Duration patience, Consumer<Command> response, Command notYet) {
        job.waiting.add(response);
        host.newTimer(() -> {
                    if (job.waiting.remove(response)) {
                        response.accept(notYet);
                    }
                })
                .wakeAt(host.nowNs() + patience.toNanos());
    }

    private void finish(Asked asked, Job job, Command result) {
        List<Consumer<Command>> waiting = List.copyOf(job.waiting);
        job.waiting.clear();
        job.result = result;
        job.finishedNs = host.nowNs();
        if (!waiting.isEmpty()) {
            jobs.remove(asked, job);
        }
        waiting.forEach(response -> response.accept(result));
    }
}
