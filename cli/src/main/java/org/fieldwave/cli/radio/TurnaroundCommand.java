package org.fieldwave.cli.radio;

import java.io.IOException;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.HdrHistogram.Histogram;
import org.fieldwave.cli.options.Converters;
import org.fieldwave.cli.terminal.ExitStatus;
import org.fieldwave.cli.terminal.Interrupt;
import org.fieldwave.cli.terminal.Terminal;
import org.fieldwave.dsp.InputException;
import org.fieldwave.perf.radio.Turnaround;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Prints the turnaround benchmark beside the machine's own jitter. */
@Command(name = "turnaround", description = "Measure how soon this machine can answer a frame, on the stand-in radio.")
public final class TurnaroundCommand implements Callable<Integer> {
    private static final long MOST_UNMEASURED_FRAMES = 10_000;
    private static final long MOST_JITTER_TICKS = 20_000;

    private final Terminal terminal;

    @Option(
            names = "--frames",
            paramLabel = "N",
            converter = Converters.Count.class,
            description = "Frames to measure, one each 0.7 ms. Default: 100000.")
    private long frames = 100_000;

    @Option(names = "--sleep", description = "Sleep while waiting for samples, which spares a core and answers later.")
    private boolean sleep;

    public TurnaroundCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public Integer call() throws IOException {
        if (frames < 1) {
            throw new InputException("--frames must be at least 1");
        }
        Interrupt interrupt = terminal.interrupt();
        interrupt.awaitCommand();
        Turnaround.Settings settings =
                new Turnaround.Settings(frames, Math.min(frames, MOST_UNMEASURED_FRAMES), !sleep);
        Turnaround.Result result = Turnaround.run(settings, interrupt::isRequested);
        Histogram jitterNs = Turnaround.machineJitterNs(Math.min(frames, MOST_JITTER_TICKS), interrupt::isRequested);
        terminal.out().printf("%-16s%10s%10s%10s%10s%10s%n", "microseconds", "count", "median", "p99", "p99.9", "max");
        printRow("turnaround", result.turnaroundNs());
        printRow("machine jitter", jitterNs);
        terminal.out()
                .println(result.late() + " replies later than 192 us, " + result.overruns() + " overruns, "
                        + result.allocatedBytes() + " bytes allocated, " + result.collections() + " collections");
        return ExitStatus.DONE;
    }

    private void printRow(String name, Histogram ns) {
        terminal.out()
                .printf(
                        Locale.ROOT,
                        "%-16s%10d%10.1f%10.1f%10.1f%10.1f%n",
                        name,
                        ns.getTotalCount(),
                        ns.getValueAtPercentile(50) / 1e3,
                        ns.getValueAtPercentile(99) / 1e3,
                        ns.getValueAtPercentile(99.9) / 1e3,
                        ns.getMaxValue() / 1e3);
    }
}
