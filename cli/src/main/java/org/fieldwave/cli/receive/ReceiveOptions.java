package org.fieldwave.cli.receive;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.OptionalInt;
import org.fieldwave.captures.RecordingWriter;
import org.fieldwave.captures.io.ByteStream;
import org.fieldwave.captures.io.Output;
import org.fieldwave.captures.sigmf.Sigmf;
import org.fieldwave.cli.options.Converters;
import org.fieldwave.cli.options.FileGuard;
import org.fieldwave.cli.terminal.ProgressBar;
import org.fieldwave.cli.terminal.Terminal;
import org.fieldwave.cli.view.View;
import org.fieldwave.cli.view.ViewOptions;
import org.fieldwave.dsp.InputException;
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

    @Option(
            names = {"-o", "--output"},
            paramLabel = "FILE",
            description = "Write pcapng for Wireshark; - for a pipe.")
    private @Nullable Path pcapng;

    @Option(
            names = "--summary",
            paramLabel = "FILE",
            description = "At the end, write the counts and each stage's cost as JSON.")
    private @Nullable Path summary;

    @Mixin
    private ViewOptions viewOptions = new ViewOptions();

    @Option(names = "--threads", paramLabel = "N", description = "Worker threads. Default: one a core.")
    private int threads = ReceiveSettings.defaults().threads();

    @Option(
            names = "--block-size",
            paramLabel = "N",
            converter = Converters.Count.class,
            description = "Samples in a block of the ring. Changes speed and latency, never the frames.")
    private @Nullable Long blockSamples;

    public ReceiveOptions(Terminal terminal) {
        this.terminal = terminal;
    }

    /** A decoder that has seen nothing yet. */
    public Decoder decoder() {
        return decoderOptions.decoder();
    }

    /** The settings for receptions that begin in a range of samples. */
    public ReceiveSettings settings(long start, long count) {
        OptionalInt block = blockSamples == null
                ? OptionalInt.empty()
                : OptionalInt.of(Math.clamp(blockSamples, 0, Integer.MAX_VALUE));
        return new ReceiveSettings(threads, block, bad, start, count);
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
        // The summary is opened first and written last, so that it tells of a run that failed, too.
        try (Output summaryFile = summary == null || isStandard(summary) ? null : Output.create(summary);
                View view = viewOptions.open(job.title(), job.isPaced(), terminal)) {
            try (outputs;
                    var _ = ProgressBar.start(
                            terminal, () -> job.progress(run), () -> RunReport.status(decoder, run.tally()))) {
                openOutputs(outputs, decoder, job);
                if (view != null) {
                    outputs.add(view.frames(decoder.phy(), decoder.columns()));
                    run.observeWith(view.samples());
                }
                job.feed(run);
            } finally {
                if (summaryFile != null) {
                    summaryFile.write(ByteBuffer.wrap(SummaryJson.of(decoder, run.tally())));
                }
                if (view != null) {
                    view.show("summary", new String(SummaryJson.of(decoder, run.tally()), UTF_8));
                }
            }
        }
        if (isStandard(summary)) {
            terminal.outBytes().write(SummaryJson.of(decoder, run.tally()));
        }
        RunReport.closingLines(decoder, run, bad).forEach(terminal::note);
    }

    private void guardFiles(ReceiveJob job) {
        FileGuard guard = new FileGuard();
        decoderOptions.declareFiles(guard);
        job.declareFiles(guard);
        viewOptions.declareFiles(guard);
        if (printsFrames() && !isStandard(summary)) {
            guard.writes(json ? "--json" : "the table", STANDARD_OUTPUT);
        }
        if (pcapng != null) {
            guard.writes("-o", pcapng);
            // After 'decode -o *.cf32' the first recording would be the output.
            if (Files.isRegularFile(pcapng)
                    && (RecordingWriter.formatOf(pcapng).isPresent() || Sigmf.namesPair(pcapng))) {
                throw new InputException("-o " + pcapng + " would overwrite a recording; end the name in .pcapng");
            }
            terminal.refuseBinaryOnScreen(pcapng, "pipe it into 'wireshark -k -i -'");
        }
        if (summary != null) {
            guard.writes("--summary", summary);
        }
    }

    private void openOutputs(Outputs outputs, Decoder decoder, ReceiveJob job) throws IOException {
        if (pcapng != null) {
            outputs.add(PcapngOutput.create(pcapng, decoder.linkType()));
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
        return !quiet && (json || !isStandard(pcapng));
    }

    private static boolean isStandard(@Nullable Path path) {
        return path != null && ByteStream.isStandardStream(path);
    }
}
