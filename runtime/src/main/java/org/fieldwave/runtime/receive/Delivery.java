package org.fieldwave.runtime.receive;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Counts receptions, passes on the wanted ones, and flushes often enough for whoever is watching. */
final class Delivery {
    private static final long FLUSH_EVERY_NS = 250_000_000;

    private final ReceptionSink sink;
    private final Tally tally;
    private final boolean keepBad;
    private @Nullable Origin origin;
    private long flushedNs = System.nanoTime();

    Delivery(ReceptionSink sink, Tally tally, boolean keepBad) {
        this.sink = sink;
        this.tally = tally;
        this.keepBad = keepBad;
    }

    void begin(Origin next) throws IOException {
        origin = next;
        sink.begin(next);
        if (next.live()) {
            sink.flush();
        }
    }

    void deliver(Reception reception) {
        tally.countReception(reception.checkOk());
        if (!reception.checkOk() && !keepBad) {
            return;
        }
        Origin from = Objects.requireNonNull(origin);
        try {
            sink.accept(from, reception);
            long nowNs = System.nanoTime();
            if (from.live() || nowNs - flushedNs > FLUSH_EVERY_NS) {
                sink.flush();
                flushedNs = nowNs;
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
