package org.fieldwave.cli.sweep;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.concurrent.Callable;
import org.fieldwave.cli.options.Converters;
import org.fieldwave.cli.options.FileGuard;
import org.fieldwave.cli.options.PhyOption;
import org.fieldwave.cli.terminal.ExitStatus;
import org.fieldwave.cli.terminal.ProgressBar;
import org.fieldwave.cli.terminal.Terminal;
import org.fieldwave.cli.view.ReportOption;
import org.fieldwave.dsp.InputException;
import org.fieldwave.perf.sweep.AutbusLink;
import org.fieldwave.perf.sweep.Link;
import org.fieldwave.perf.sweep.OqpskLink;
import org.fieldwave.perf.sweep.Sweep;
import org.fieldwave.runtime.receive.ReceiveSettings;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Measures error rate against signal-to-noise ratio. */
@Command(name = "sweep", description = "Measure the error rate against the signal-to-noise ratio.")
public final class SweepCommand implements Callable<Integer> {
    private static final double QUOTED_ERROR_RATE = 0.01;

    private final Terminal terminal;

    @Mixin
    private PhyOption phy = new PhyOption();

    @Option(
            names = {"--ebn0", "--snr"},
            paramLabel = "DB",
            converter = Ratios.Converter.class,
            description = "The ratios: 7.5, 6,7,8 or FROM:TO:STEP. Default: around the limit of sensitivity.")
    private @Nullable Ratios ratios;

    @Option(
            names = {"--frames", "--count"},
            paramLabel = "N",
            converter = Converters.Count.class,
            description = "How many to send at each ratio. Default: 2000.")
    private long count = 2000;

    @Option(names = "--ppm", paramLabel = "PPM", description = "How far the sender's clock is off. Default: 80.")
    private double clockPpm = 80;

    @Mixin
    private final OqpskLinkOptions oqpsk = new OqpskLinkOptions();

    @Mixin
    private final AutbusLinkOptions autbus = new AutbusLinkOptions();

    @Option(names = "--seed", paramLabel = "N", description = "The same seed gives the same result. Default: 1.")
    private long seed = 1;

    @Option(names = "--threads", paramLabel = "N", description = "Worker threads. Default: one a core.")
    private int threads = ReceiveSettings.defaults().threads();

    @Option(names = "--json", description = "One JSON object for each ratio, instead of a table.")
    private boolean json;

    @Mixin
    private final ReportOption report = new ReportOption();

    public SweepCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public Integer call() throws IOException {
        if (count < 1 || threads < 1 || threads > ReceiveSettings.MAX_THREADS) {
            throw new InputException(
                    "--frames must be at least 1, and --threads from 1 to " + ReceiveSettings.MAX_THREADS);
        }
        report.declareFiles(new FileGuard());
        terminal.interrupt().awaitCommand();
        switch (phy.get()) {
            case OQPSK -> {
                OqpskLink link = oqpsk.link(clockPpm);
                sweep(
                        link,
                        OqpskLinkOptions.DEFAULT_RATIOS,
                        "802.15.4 frames of " + link.octets() + " octets",
                        OptionalDouble.empty());
            }
            case AUTBUS -> {
                AutbusLink link = autbus.link(clockPpm);
                OptionalDouble idealDb =
                        link.cable().isEmpty() ? OptionalDouble.of(link.idealDb()) : OptionalDouble.empty();
                sweep(
                        link,
                        AutbusLinkOptions.defaultRatios(link),
                        "AUTBUS code blocks in mode " + link.mode(),
                        idealDb);
            }
        }
        if (terminal.interrupt().isRequested()) {
            terminal.error("interrupted; the outputs hold what was measured until then");
            return ExitStatus.INTERRUPTED;
        }
        return ExitStatus.DONE;
    }

    /** {@code idealDb} is where an ideal receiver loses 1 %, for a link of which no more of the ideal curve is known. */
    private void sweep(Link link, Ratios defaults, String title, OptionalDouble idealDb) throws IOException {
        CurvePrinter printer = new CurvePrinter(terminal.out(), link, json);
        List<Sweep.Point> curve = measure(link, (ratios == null ? defaults : ratios).db(), printer);
        Sweep.crossingDb(curve, QUOTED_ERROR_RATE)
                .ifPresent(db -> terminal.note(String.format(
                                Locale.ROOT, "1 %% of %s are lost at %s %.1f dB", link.unitName(), link.ratioName(), db)
                        + (idealDb.isPresent()
                                ? ", and by an ideal receiver in white noise at " + idealDb.getAsDouble() + " dB"
                                : "")));
        ObjectNode shown = JsonNodeFactory.instance.objectNode();
        shown.putArray("points").addAll(curve.stream().map(printer::toJson).toList());
        idealDb.ifPresent(db -> shown.putObject("ideal").put("db", db).put("error_rate", QUOTED_ERROR_RATE));
        report.write("sweep of " + title, "curve", shown.toString());
    }

    private List<Sweep.Point> measure(Link link, List<Double> ratiosDb, CurvePrinter printer) {
        Sweep sweep = new Sweep(link, count, seed, threads);
        List<Sweep.Point> curve = new ArrayList<>();
        printer.begin();
        try (ProgressBar _ = ProgressBar.start(terminal, () -> sweep.pointsDone() / ratiosDb.size(), () -> "sent")) {
            for (double ratioDb : ratiosDb) {
                Sweep.Point point = sweep.measure(ratioDb, terminal.interrupt()::isRequested);
                if (point.tally().sent() == 0 || terminal.out().checkError()) {
                    break;
                }
                curve.add(point);
                terminal.clearStatus();
                printer.print(point);
            }
        }
        return curve;
    }
}
