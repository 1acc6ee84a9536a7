package org.fieldwave.cli.view;

import java.io.IOException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A run's summary while it lasts. Only the thread that hands over the frames may read an analyser, so that thread takes
 * a copy: when a page has asked since the last one, and seldom enough to cost it a fiftieth of its time at most.
 */
public final class InterimSummary {
    private static final int REST_PER_WORK = 49;

    /** Gives the summary as JSON. */
    @FunctionalInterface
    public interface Source {
        String get() throws IOException;
    }

    private final Source source;
    private volatile boolean wanted;
    private volatile @Nullable String latest;
    private long restUntilNs = System.nanoTime();

    InterimSummary(Source source) {
        this.source = source;
    }

    /** The latest copy; a newer one follows the next frame. For any thread. */
    Optional<String> ask() {
        wanted = true;
        return Optional.ofNullable(latest);
    }

    void afterFrame() throws IOException {
        if (wanted && System.nanoTime() - restUntilNs >= 0) {
            wanted = false;
            long startNs = System.nanoTime();
            latest = source.get();
            long endNs = System.nanoTime();
            restUntilNs = endNs + REST_PER_WORK * (endNs - startNs);
        }
    }
}
