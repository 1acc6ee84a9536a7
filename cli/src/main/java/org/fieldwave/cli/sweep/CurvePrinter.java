package org.fieldwave.cli.sweep;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.PrintWriter;
import java.util.Locale;
import org.fieldwave.perf.sweep.Link;
import org.fieldwave.perf.sweep.Sweep;

/** Shows each point of a sweep as soon as it is known, as a row of a table or a line of JSON. */
record CurvePrinter(PrintWriter out, Link link, boolean json) {
    private static final String ROW = "%9s %9s %9s %6s %11s %11s%n";

    void begin() {
        if (!json) {
            out.printf(ROW, link.ratioName() + " dB", link.unitName(), "lost", "wrong", "error rate", "ideal");
        }
    }

    ObjectNode toJson(Sweep.Point point) {
        ObjectNode line = JsonNodeFactory.instance
                .objectNode()
                .put(link.ratioName().toLowerCase(Locale.ROOT).replace("/", "") + "_db", point.ratioDb())
                .put("sent", point.tally().sent())
                .put("lost", point.tally().lost())
                .put("wrong", point.tally().wrong())
                .put("error_rate", point.tally().errorRate());
        point.idealErrorRate().ifPresent(ideal -> line.put("ideal_error_rate", ideal));
        return line;
    }

    void print(Sweep.Point point) {
        if (json) {
            out.println(toJson(point));
            return;
        }
        Link.Tally tally = point.tally();
        String ideal = point.idealErrorRate().isPresent()
                ? percent(point.idealErrorRate().getAsDouble())
                : "-";
        String ratio = String.format(Locale.ROOT, "%.2f", point.ratioDb());
        out.printf(ROW, ratio, tally.sent(), tally.lost(), tally.wrong(), percent(tally.errorRate()), ideal);
    }

    private static String percent(double share) {
        return String.format(Locale.ROOT, "%.3f %%", 100 * share);
    }
}
