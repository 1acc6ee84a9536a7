package org.fieldwave.cli.view;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeMap;
import org.fieldwave.dsp.autbus.WorkingMode;
import org.fieldwave.oqpsk.OqpskPhy;

/** What the charts need of all receptions, in bounded memory: load by channel, who talks to whom, and when. */
final class Totals {
    private static final int MAX_PATHS = 4096;
    private static final int MAX_MARKS = 20_000;

    private static final class Load {
        final DoubleSummaryStatistics snrDb = new DoubleSummaryStatistics();
        long good;
        long bad;
        double busyS;
    }

    private record Path(String source, String destination) {}

    private record Cell(String band, int symbol) {}

    private record Use(String mode, String source) {}

    private record Mark(
            long row, double startS, double lengthS, double lowerHz, double upperHz, boolean checkOk, String source) {}

    private final Map<String, Load> loads = new TreeMap<>();
    private final Map<Path, Long> paths = new LinkedHashMap<>();
    private final Map<Cell, Use> grid = new LinkedHashMap<>();
    private final Deque<Mark> marks = new ArrayDeque<>();
    private long rows;
    private double spanS;
    private int stream;
    private double lastS;

    void add(Entry entry, JsonNode frame) {
        double lengthS = Double.isNaN(entry.lengthS()) ? airtimeS(frame) : entry.lengthS();
        JsonNode channel = frame.has("band") ? frame.get("band") : frame.path("channel");
        Load load = loads.computeIfAbsent(channel.isNull() ? "?" : channel.asText(), _ -> new Load());
        load.busyS += lengthS * shareOfLength(frame);
        if (frame.path("snr_db").isNumber()) {
            load.snrDb.accept(frame.get("snr_db").asDouble());
        }
        String source = address(frame, "src", "source");
        if (entry.checkOk()) {
            load.good++;
            addPath(new Path(source, address(frame, "dst", "destination")));
            if (frame.has("symbol") && frame.has("band")) {
                grid.put(
                        new Cell(channel.asText(), frame.get("symbol").asInt()),
                        new Use(frame.path("mode").asText(""), source));
            }
        } else {
            load.bad++;
        }
        advanceTo(entry.stream(), frame.path("time").asDouble() + lengthS);
        if (entry.stream() == 0) {
            double startS = Double.isNaN(entry.lengthS()) ? frame.path("time").asDouble() : entry.startS();
            addMark(new Mark(rows, startS, lengthS, entry.lowerHz(), entry.upperHz(), entry.checkOk(), source));
        }
        rows++;
    }

    /** AUTBUS spells the names out. */
    private static String address(JsonNode frame, String name, String busName) {
        JsonNode link = frame.path("link");
        return link.path(link.has(name) ? name : busName).asText("");
    }

    /** On a bus the length is a symbol's, which two code blocks may share, and of which a DLPDU takes what it needs. */
    private static double shareOfLength(JsonNode frame) {
        if (!frame.has("mode")) {
            return 1;
        }
        int octets = frame.path(frame.has("dlpdu") ? "dlpdu" : "block").asText().length() / 2;
        return (double) octets / WorkingMode.parse(frame.get("mode").asText()).symbolOctets();
    }

    private static double airtimeS(JsonNode frame) {
        return frame.has("psdu")
                ? OqpskPhy.durationNs(frame.get("psdu").asText().length() / 2) / 1e9
                : 0;
    }

    private void advanceTo(int entryStream, double timeS) {
        if (entryStream != stream && timeS < lastS) {
            lastS = 0;
        }
        stream = entryStream;
        spanS += Math.max(0, timeS - lastS);
        lastS = Math.max(lastS, timeS);
    }

    private void addPath(Path path) {
        if (!path.source().isEmpty() && (paths.size() < MAX_PATHS || paths.containsKey(path))) {
            paths.merge(path, 1L, Long::sum);
        }
    }

    private void addMark(Mark mark) {
        if (marks.size() == MAX_MARKS) {
            marks.removeFirst();
        }
        marks.addLast(mark);
    }

    void describe(ObjectNode overview) {
        overview.put("received", rows).put("span_s", spanS);
        ArrayNode channels = overview.putArray("channels");
        loads.forEach((name, load) -> {
            ObjectNode channel = channels.addObject()
                    .put("name", name)
                    .put("good", load.good)
                    .put("bad", load.bad)
                    .put("busy_s", load.busyS);
            if (load.snrDb.getCount() > 0) {
                channel.put("snr_db", load.snrDb.getAverage()).put("least_snr_db", load.snrDb.getMin());
            }
        });
        ArrayNode edges = overview.putArray("paths");
        paths.forEach((path, frames) ->
                edges.addArray().add(path.source()).add(path.destination()).add(frames));
        ArrayNode cells = overview.putArray("grid");
        grid.forEach((cell, use) -> cells.addArray()
                .add(cell.band())
                .add(cell.symbol())
                .add(use.mode())
                .add(use.source()));
        ArrayNode boxes = overview.putArray("marks");
        for (Mark mark : marks) {
            boxes.addArray()
                    .add(mark.row())
                    .add(mark.startS())
                    .add((float) mark.lengthS())
                    .add((float) mark.lowerHz())
                    .add((float) mark.upperHz())
                    .add(mark.checkOk() ? 1 : 0)
                    .add(mark.source());
        }
    }
}
