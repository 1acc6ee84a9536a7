package org.fieldwave.cli.receive;

import java.io.IOException;
import java.nio.file.Path;
import org.fieldwave.cli.options.BlockSizeOption;
import org.fieldwave.cli.options.CaptureOption;
import org.fieldwave.cli.options.FileGuard;
import org.fieldwave.cli.options.SummaryOption;
import org.fieldwave.cli.terminal.ProgressBar;
import org.fieldwave.cli.terminal.Terminal;
import org.fieldwave.cli.view.View;
import org.fieldwave.cli.view.ViewOptions;
import org.fieldwave.runtime.output.JsonLinesOutput;
import org.fieldwave.runtime.output.Outputs;
import org.fieldwave.runtime.output.PcapngOutput;
import org.fieldwave.runtime.output.SummaryJson;
import org.fieldwave.runtime.receive.Decoder;
import org.fieldwave.runtime.receive.ReceiveRun;
import org.fieldwave.runtime.receive.ReceiveSettings;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags and the course of every receiving command: outputs, Ctrl-C, progress, and a closing summary. */
public final class ReceiveOptions {
    private static final Path STANDARD_OUTPUT = Path.of("-");

    private final Terminal terminal;

    @Mixin
    private DecoderOptions decoderOptions = new DecoderOptions();

    @Option(names = "--json", description = "Print one JSON object a line, not a table.")
    private boolean json;

    @Option(
            names = {"-q", "--quiet"},
            description = "Print no frames.")
    private boolean quiet;

    @Option(names = "--bad", description = "Also show frames that fail their check.")
    private boolean bad;

    @Mixin
    private CaptureOption capture = new CaptureOption();

    @Mixin
    private SummaryOption summary = new SummaryOption();

    @Mixin
    private ViewOptions viewOptions = new ViewOptions();

    @Option(names = "--threads", paramLabel = "N", description = "Worker threads. Default: one a core.")
    private int threads = ReceiveSettings.defaults().threads();

    @Mixin
    private BlockSizeOption blockSize = new BlockSizeOption();

    public ReceiveOptions(Terminal terminal) {
        this.terminal = terminal;
    }

    /** A decoder that has seen nothing yet. */
    public Decoder decoder() {
        return decoderOptions.decoder();
    }

    /** The settings for receptions that begin in a range of samples. */
    public ReceiveSettings settings(long start, long count) {

        return new ReceiveSettings(threads, blockSize.samples(), bad, start, count);
    }

    /** Runs a job on all of its samples. */
    public void run(ReceiveJob job) throws IOException {
        run(job, settings(0, ReceiveSettings.ALL));
    }

    public void run(ReceiveJob job, ReceiveSettings settings) throws IOException {
        Decoder decoder = decoder();
        guardFiles(job);
        Outputs outputs = new Outputs();
        ReceiveRun run = new ReceiveRun(decoder, settings, outputs, terminal::warn);
        terminal.interrupt().onRequest(run::stop);
        try (View view = viewOptions.open(job.title(), job.isPaced(), terminal)) {
            try (outputs;
                    var _ = ProgressBar.start(
                            terminal, () -> job.progress(run), () -> RunReport.status(decoder, run.tally()))) {
                openOutputs(outputs, decoder, job);
                if (view != null) {
                    outputs.add(view.frames(
                            decoder.phy(), decoder.columns(), () -> SummaryJson.soFar(decoder, run.tally())));
                    run.observeWith(view.samples());
                }
                job.feed(run);
            } finally {
                // The summary tells of a run that failed, too.
                if (summary.isWanted() || view != null) {
                    summarize(SummaryJson.of(decoder, run.tally()), view);
                }
            }
        }

        RunReport.closingLines(decoder, run, bad).forEach(terminal::note);
    }

    private void summarize(String counts, @Nullable View view) throws IOException {
        if (view != null) {
            view.show("summary", counts);
        }
        summary.write(terminal, counts);
    }

    private void guardFiles(ReceiveJob job) {
        FileGuard guard = new FileGuard();
        decoderOptions.declareFiles(guard);
        job.declareFiles(guard);
        viewOptions.declareFiles(guard);
        if (printsFrames() && !summary.isStandardOutput()) {
            guard.writes(json ? "--json" : "the table", STANDARD_OUTPUT);
        }
        capture.declareFiles(guard, terminal);
        summary.declareFiles(guard);
    }

    private void openOutputs(Outputs outputs, Decoder decoder, ReceiveJob job) throws IOException {
        if (capture.file().isPresent()) {
            outputs.add(PcapngOutput.create(capture.file().get(), decoder.linkType()));
        }
        job.addOutputs(outputs, decoder);
        if (printsFrames()) {
            outputs.add(
                    json
                            ? new JsonLinesOutput(terminal.outBytes(), decoder.phy())
                            : new TableOutput(terminal, decoder.columns(), job.hasSeveralInputs()));
        }
    }

    /** The table makes way for pcapng on standard output; JSON was asked for, so its clash is reported. */
    private boolean printsFrames() {
        return !quiet && (json || !capture.isStandardOutput());
    }
}
