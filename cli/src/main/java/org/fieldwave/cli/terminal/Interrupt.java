package org.fieldwave.cli.terminal;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;

/** Ctrl-C and SIGTERM. They ask the command to stop, then give it time to close its files and choose its status. */
public final class Interrupt {
    private static final int GRACE_SECONDS = 10;

    private final List<Runnable> actions = new CopyOnWriteArrayList<>();
    private final CompletableFuture<Integer> status = new CompletableFuture<>();
    private volatile boolean requested;

    /** Runs {@code stop} on another thread when the user interrupts, or at once if that has happened. */
    public void onRequest(Runnable stop) {
        actions.add(stop);
        if (requested) {
            stop.run();
        }
    }

    /** From now on the command polls {@link #isRequested}, and an interrupt waits for it to end. */
    public void awaitCommand() {
        onRequest(() -> {});
    }

    public boolean isRequested() {
        return requested;
    }

    public void request() {
        requested = true;
        actions.forEach(Runnable::run);
    }

    /** The command has ended and closed its files. */
    public void finished(int exitStatus) {
        status.complete(exitStatus);
    }

    void listenToSignals() {
        Runtime.getRuntime().addShutdownHook(new Thread(this::onShutdown, "fieldwave-interrupt"));
    }

    private void onShutdown() {
        if (status.isDone() || actions.isEmpty()) {
            return;
        }
        request();

        Runtime.getRuntime()
                .halt(status.completeOnTimeout(ExitStatus.INTERRUPTED, GRACE_SECONDS, TimeUnit.SECONDS)
                        .join());
    }
}
