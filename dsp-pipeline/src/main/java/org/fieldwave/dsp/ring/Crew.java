package org.fieldwave.dsp.ring;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import org.agrona.concurrent.BackoffIdleStrategy;
import org.agrona.concurrent.IdleStrategy;
import org.jspecify.annotations.Nullable;

/** The threads of a {@link Run}, and the first failure among them. */
final class Crew {
    /** A thread's work, which should end soon once the crew {@link #hasFailed}. */
    interface Job {
        void work() throws Exception;
    }

    private final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();

    static IdleStrategy newIdleStrategy() {
        return new BackoffIdleStrategy(100, 20, 1_000, 200_000);
    }

    /** Does the first job on the caller's thread and each other on one of its own, then throws the first failure. */
    void work(List<Job> jobs) throws IOException {
        List<Thread> helpers = new ArrayList<>();
        for (Job job : jobs.subList(1, jobs.size())) {
            String name = "fieldwave-worker-" + (helpers.size() + 1);
            helpers.add(Thread.ofPlatform().daemon().name(name).start(() -> attempt(job)));
        }
        attempt(jobs.getFirst());
        try {
            for (Thread helper : helpers) {
                helper.join();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException("interrupted while the pipeline was stopping");
        }
        switch (failure.get()) {
            case null -> {}
            case IOException e -> throw e;
            case UncheckedIOException e -> throw Objects.requireNonNull(e.getCause());
            case RuntimeException e -> throw e;
            case Error e -> throw e;
            case Throwable e -> throw new IllegalStateException(e);
        }
    }

    boolean hasFailed() {
        return failure.get() != null;
    }

    private void attempt(Job job) {
        try {
            job.work();
        } catch (Throwable e) {
            failure.compareAndSet(null, e);
        }
    }
}
