package org.fieldwave.cli.profile;

import java.io.PrintWriter;
import java.util.Locale;
import java.util.Optional;
import org.fieldwave.cli.terminal.Terminal;
import org.fieldwave.dsp.Quantities;
import org.fieldwave.perf.profile.Profile;

/** Shows a profile to a person, beside a saved one if there is one. */
record ProfileTable(Profile profile, Optional<Profile> saved) {
    void print(PrintWriter out) {
        out.println(Terminal.printable(profile.workload()) + ", at " + Quantities.format(profile.rateHz(), "sps"));
        out.printf(
                Locale.ROOT,
                "threads %d, blocks of %d samples, vectors of %d bits%n%n",
                profile.threads(),
                profile.blockSamples(),
                profile.vectorBits());
        out.printf(
                Locale.ROOT,
                "%-14s %6s %10s %9s %9s %9s %8s %10s",
                "stage",
                "share",
                "ns/sample",
                "p50 us",
                "p99 us",
                "max us",
                "backlog",
                "allocated");
        out.println(saved.isPresent() ? "  saved ns   change" : "");
        for (Profile.Step step : profile.stages()) {
            out.printf(
                    Locale.ROOT,
                    "%-14s %5.1f%% %10.3f %9.1f %9.1f %9.1f %8d %10s",
                    step.name(),
                    100 * step.share(),
                    step.nsPerSample(),
                    step.blockP50Us(),
                    step.blockP99Us(),
                    step.blockMaxUs(),
                    step.maxBacklogBlocks(),
                    Quantities.formatBytes((double) step.allocatedBytes()));
            out.println(saved.map(old -> old.stage(step.name())
                            .map(was -> change(was.nsPerSample(), step.nsPerSample()))
                            .orElse("       new"))
                    .orElse(""));
        }
        out.printf(Locale.ROOT, "%-21s %10.3f", "total", profile.nsPerSample());
        out.println(saved.map(old -> " ".repeat(50) + change(old.nsPerSample(), profile.nsPerSample()))
                .orElse(""));
        out.printf(
                Locale.ROOT,
                "%n%.1f Msps, %.2f times real time; %.2f s of CPU in %.2f s; %d overruns%n",
                profile.msps(),
                profile.realTime(),
                profile.cpuS(),
                profile.elapsedS(),
                profile.overruns());
        out.printf(
                Locale.ROOT,
                "A block may take %.0f us of work; at the 99th percentiles it takes %.0f us (%.0f %%)%n",
                profile.blockBudgetUs(),
                profile.blockP99Us(),
                100 * profile.blockP99Us() / profile.blockBudgetUs());
    }

    private static String change(double wasNs, double nowNs) {
        return String.format(Locale.ROOT, " %9.3f %+7.1f%%", wasNs, 100 * (nowNs / wasNs - 1));
    }
}
