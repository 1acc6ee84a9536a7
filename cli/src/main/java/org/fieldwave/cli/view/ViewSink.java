package org.fieldwave.cli.view;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.fieldwave.captures.iq.Annotation;
import org.fieldwave.runtime.output.JsonLinesOutput;
import org.fieldwave.runtime.receive.Origin;
import org.fieldwave.runtime.receive.Reception;
import org.fieldwave.runtime.receive.ReceptionSink;
import org.jspecify.annotations.Nullable;

/**
 * Hands receptions to a {@link View} on a thread of its own. A file waits for that thread, and loses nothing. A live
 * stream never does: beyond a rate that a person could follow anyway, its receptions are only counted.
 */
final class ViewSink implements ReceptionSink {
    private static final int QUEUE_ENTRIES = 1024;
    private static final long LIVE_WINDOW_NS = 100_000_000;
    private static final int LIVE_ENTRIES_PER_WINDOW = 500;
    private static final long POLL_MS = 20;

    private final View view;
    private final StreamWatch watch;
    private final InterimSummary interim;
    private final ByteArrayOutputStream line = new ByteArrayOutputStream();
    private final JsonLinesOutput json;
    private final BlockingQueue<Entry> queue = new ArrayBlockingQueue<>(QUEUE_ENTRIES);
    private final Thread keeper =
            Thread.ofPlatform().daemon().name("fieldwave-view").unstarted(this::keep);
    private final AtomicLong skipped = new AtomicLong();
    private volatile boolean closed;
    private volatile @Nullable IOException failure;
    private int stream = -1;
    private long windowStartNs = System.nanoTime();
    private int inWindow;

    private ViewSink(View view, StreamWatch watch, InterimSummary interim, String phy) throws IOException {
        this.view = view;
        this.watch = watch;
        this.interim = interim;
        json = new JsonLinesOutput(line, phy);
    }

    static ViewSink start(View view, StreamWatch watch, InterimSummary interim, String phy) throws IOException {
        ViewSink sink = new ViewSink(view, watch, interim, phy);
        sink.keeper.start();
        return sink;
    }

    @Override
    public void begin(Origin origin) {
        stream++;
    }

    @Override
    public void accept(Origin origin, Reception reception) throws IOException {
        rethrowFailure();
        boolean canWait = !view.isPaced();
        if (!canWait && (isOverRate() || queue.remainingCapacity() == 0)) {
            skipped.incrementAndGet();
            return;
        }
        line.reset();
        json.accept(origin, reception);
        json.flush();
        Annotation box = reception.annotation();
        double lengthS = origin.hasSamples() ? box.sampleCount() / watch.rateHz() : Double.NaN;
        try {
            queue.put(new Entry(
                    line.toString(UTF_8).strip(),
                    reception.cells(),
                    reception.checkOk(),
                    stream,
                    reception.startNs() / 1e9,
                    lengthS,
                    box.lowerHz(),
                    box.upperHz()));
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException();
        }
        interim.afterFrame();
    }

    private boolean isOverRate() {
        long nowNs = System.nanoTime();
        if (nowNs - windowStartNs > LIVE_WINDOW_NS) {
            windowStartNs = nowNs;
            inWindow = 0;
        }
        return ++inWindow > LIVE_ENTRIES_PER_WINDOW;
    }

    long skipped() {
        return skipped.get();
    }

    private void keep() {
        while (!closed || !queue.isEmpty()) {
            try {
                Entry entry = queue.poll(POLL_MS, TimeUnit.MILLISECONDS);
                if (entry != null && failure == null) {
                    view.add(entry);
                }
            } catch (IOException | InterruptedException | RuntimeException e) {
                // The queue is still drained, so that nobody waits for it.
                failure = e instanceof IOException io ? io : new IOException("the view failed: " + e, e);
            }
        }
    }

    private void rethrowFailure() throws IOException {
        IOException cause = failure;
        if (cause != null) {
            throw new IOException(cause.getMessage(), cause);
        }
    }

    @Override
    public void close() throws IOException {
        closed = true;
        try {
            keeper.join();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        rethrowFailure();
    }
}
