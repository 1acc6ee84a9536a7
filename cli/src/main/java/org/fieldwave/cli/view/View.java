package org.fieldwave.cli.view;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;
import org.fieldwave.captures.io.Output;
import org.fieldwave.runtime.receive.Column;
import org.fieldwave.runtime.receive.ReceptionSink;
import org.fieldwave.runtime.receive.StreamObserver;
import org.jspecify.annotations.Nullable;

/** All that one command shows in the browser. A report is written as the run goes, so memory stays flat. */
public final class View implements Closeable {
    /** The charts count every reception; a report's list ends here, at roughly 200 MB. */
    private static final long MAX_REPORTED_ROWS = 4096L * FramePages.ROWS_PER_PAGE;

    private final ObjectMapper json = new ObjectMapper();
    private final ObjectNode results = json.createObjectNode();
    private final boolean paced;
    private final StreamWatch watch;
    private final Totals totals = new Totals();
    private final FramePages pages = new FramePages();
    private @Nullable ViewSink sink;
    private @Nullable InterimSummary interim;
    private @Nullable Output report;
    private @Nullable WebServer server;

    View(String title, boolean paced) {
        this.paced = paced;
        watch = new StreamWatch(paced);
        results.put("title", title).put("rows_per_page", FramePages.ROWS_PER_PAGE);
    }

    String serve(int port) throws IOException {
        server = new WebServer(this, port);
        return server.address();
    }

    void reportTo(Output file) throws IOException {
        report = file;
        write(Page.opening());
    }

    /** The output that feeds the frame list and the charts. Closing the view closes it. */
    public synchronized ReceptionSink frames(String phy, List<Column> columns, InterimSummary.Source summary)
            throws IOException {
        columns.stream().map(Column::title).forEach(results.putArray("columns")::add);
        interim = new InterimSummary(summary);
        sink = ViewSink.start(this, watch, interim, phy);
        return sink;
    }

    /** What feeds the waterfall, the constellation and the stages' times. */
    public StreamObserver samples() {
        return watch;
    }

    /** Shows a command's own result, in the JSON that it prints: a {@code summary}, {@code curve} or {@code profile}. */
    public synchronized void show(String name, String result) throws IOException {
        results.set(name, json.readTree(result));
    }

    /** Whether a radio or a clock sets the pace, so that nothing may wait for the view. */
    boolean isPaced() {
        return paced;
    }

    synchronized void add(Entry entry) throws IOException {
        JsonNode frame = json.readTree(entry.json());
        totals.add(entry, frame);
        if (server != null || pages.rows() < MAX_REPORTED_ROWS) {
            Optional<String> page = pages.add("[" + json.writeValueAsString(entry.cells()) + "," + entry.json() + "]");
            if (page.isPresent() && pages.rows() <= MAX_REPORTED_ROWS) {
                write(Page.data("frames", page.get()));
            }
        }
    }

    synchronized Optional<String> page(long number) throws IOException {
        return pages.page(number);
    }

    synchronized String liveOverview() throws IOException {
        ObjectNode overview = overview(pages.firstKeptRow(), pages.rows());
        Optional<String> soFar = interim == null || results.has("summary") ? Optional.empty() : interim.ask();
        if (soFar.isPresent()) {
            overview.put("interim", true).set("summary", json.readTree(soFar.get()));
        }
        return overview.toString();
    }

    private ObjectNode overview(long firstRow, long endRow) {
        ObjectNode overview = results.deepCopy()
                .put("first_row", firstRow)
                .put("end_row", endRow)
                .put("skipped", sink == null ? 0 : sink.skipped());
        totals.describe(overview);
        watch.describe(overview);
        return overview;
    }

    private void write(String html) throws IOException {
        if (report != null) {
            report.write(ByteBuffer.wrap(html.getBytes(UTF_8)));
        }
    }

    @Override
    public void close() throws IOException {
        try (WebServer _ = server;
                Output _ = report) {
            if (sink != null) {
                sink.close();
            }
            synchronized (this) {
                String overview =
                        overview(0, Math.min(MAX_REPORTED_ROWS, pages.rows())).toString();
                write(Page.data("frames", pages.openPage()) + Page.data("overview", overview) + Page.closing());
            }
        }
    }
}
