package org.fieldwave.cli.simulate;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.fieldwave.dsp.Quantities;
import org.fieldwave.runtime.sim.Summary;

/** A run's summary, for people. */
final class SummaryText {
    private static final int MOST_NAMES = 8;

    private SummaryText() {}

    static List<String> lines(Summary summary) {
        List<String> lines = new ArrayList<>();
        lines.add(summary.scenario() + ", seed " + summary.seed() + ", " + time(summary.durationNs()));
        lines.add(row("joined", summary.joined() + " of " + summary.devices().size() + joinDetail(summary)));
        lines.add(row("delivered", delivery(summary)));
        Summary.Latency latency = summary.latency();
        // Neither is known across runs on radios.
        if (latency.maxMs() > 0) {
            lines.add(row(
                    "latency",
                    "median " + milliseconds(latency.p50Ms()) + ", p99 " + milliseconds(latency.p99Ms()) + ", max "
                            + milliseconds(latency.maxMs())));
        }
        if (summary.syncErrorNs() > 0) {
            lines.add(row("sync error", summary.syncErrorNs() + " ns at most"));
        }
        lines.add(row("deadline misses", Long.toString(summary.deadlineMisses())));
        summary.figures().forEach((name, figure) -> lines.add(row(name.replace('_', ' '), figure.toString())));
        return lines;
    }

    private static String delivery(Summary summary) {
        if (summary.sent() == 0) {
            return summary.onTheirWay() == 0
                    ? "nothing was sent"
                    : summary.onTheirWay() + " on their way; a value is counted in the run where it arrives";
        }
        return String.format(
                Locale.ROOT,
                "%d of %d (%.3f %%), %d duplicates, %d more on their way",
                summary.delivered(),
                summary.sent(),
                Math.floor(1e5 * summary.delivered() / summary.sent()) / 1e3,
                summary.duplicates(),
                summary.onTheirWay());
    }

    private static String joinDetail(Summary summary) {
        List<String> absent = summary.devices().stream()
                .filter(device -> !device.joined())
                .map(Summary.Device::name)
                .toList();
        if (absent.isEmpty()) {
            return summary.formedNs().isPresent()
                    ? ", formed after " + time(summary.formedNs().getAsLong())
                    : "";
        }
        return "; not " + String.join(", ", absent.subList(0, Math.min(absent.size(), MOST_NAMES)))
                + (absent.size() > MOST_NAMES ? " and others" : "");
    }

    private static String row(String label, String value) {
        return String.format(Locale.ROOT, "  %-22s %s", label, value);
    }

    private static String milliseconds(double ms) {
        return Quantities.formatSeconds(ms / 1e3);
    }

    private static String time(long ns) {
        return Quantities.formatSeconds(ns / 1e9);
    }
}
