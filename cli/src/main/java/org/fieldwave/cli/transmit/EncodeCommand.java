package org.fieldwave.cli.transmit;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.fieldwave.captures.RecordingWriter;
import org.fieldwave.cli.options.FileGuard;
import org.fieldwave.cli.options.StreamOptions;
import org.fieldwave.cli.options.SummaryOption;
import org.fieldwave.cli.terminal.ExitStatus;
import org.fieldwave.cli.terminal.ProgressBar;
import org.fieldwave.cli.terminal.Terminal;
import org.fieldwave.dsp.InputException;
import org.fieldwave.dsp.Quantities;
import org.fieldwave.dsp.StreamInfo;
import org.fieldwave.runtime.output.SummaryJson;
import org.fieldwave.runtime.transmit.RecordingTarget;
import org.fieldwave.runtime.transmit.Transmission;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code fieldwave encode}. */
@Command(
        name = "encode",
        description = "Turn frames into an IQ recording.",
        footer = {
            "",
            "Without --rate and --center, the band is just wide enough for the frames' channels. Examples:",
            "  fieldwave encode frames.txt -o frames.sigmf-meta",
            "  fieldwave encode site.pcapng -o site.cs8 --rate 20M --channels 11-14 --ebn0 12"
        })
public final class EncodeCommand implements Callable<Integer> {
    private final Terminal terminal;

    @Option(
            names = {"-o", "--output"},
            required = true,
            paramLabel = "FILE",
            description = "The recording: .sigmf-meta, .sigmf, .wav, or else raw; - for a pipe.")
    private Path output = Path.of("-");

    @Mixin
    private StreamOptions stream = new StreamOptions();

    @Mixin
    private TransmissionOptions transmissionOptions;

    @Option(
            names = {"-q", "--quiet"},
            description = "Do not describe the recording at the end.")
    private boolean quiet;

    @Mixin
    private SummaryOption summary = new SummaryOption();

    @Option(names = "--threads", paramLabel = "N", description = "The most worker threads. Encoding needs only one.")
    private int threads = 1;

    public EncodeCommand(Terminal terminal) {
        this.terminal = terminal;
        transmissionOptions = new TransmissionOptions(terminal);
    }

    @Override
    public Integer call() throws IOException {
        if (threads < 1) {
            throw new InputException("--threads must be 1 or more");
        }
        FileGuard guard = new FileGuard().reads(transmissionOptions.frames()).writesRecording("-o", output);
        summary.declareFiles(guard);
        terminal.refuseBinaryOnScreen(output, "pipe it into another program");
        RecordingTarget target = new RecordingTarget(output);
        try (Transmission transmission = transmissionOptions.open(target.complete(stream.overrides()))) {
            transmission.notes().forEach(terminal::note);
            if (target.nameMisleadsAbout(transmission.info())) {
                terminal.warn("the name " + output
                        + " implies another format, rate or centre; decode it with the flags given here");
            }
            terminal.interrupt().awaitCommand();
            try (RecordingWriter writer = target.create(transmission);
                    var _ = ProgressBar.start(
                            terminal,
                            () -> (double) writer.samplesWritten() / transmission.sampleCount(),
                            output::toString)) {
                transmission.writeTo(writer, terminal.interrupt()::isRequested);
                summary.write(terminal, SummaryJson.of(transmission, writer.samplesWritten()));
            }
            if (terminal.interrupt().isRequested()) {
                terminal.error("interrupted; " + output + " holds the start of the signal");
                return ExitStatus.INTERRUPTED;
            }
            if (!quiet) {
                terminal.note(describe(transmission));
            }
            return ExitStatus.DONE;
        }
    }

    /** In the words of the flags, since a raw file does not record them. */
    private String describe(Transmission transmission) {
        StreamInfo info = transmission.info();
        String center = info.centerHz().isPresent()
                ? " --center " + inMega(info.centerHz().getAsDouble())
                : "";
        return output + ": " + Quantities.formatSeconds(transmission.sampleCount() / info.rateHz()) + ", "
                + Quantities.formatBytes(RecordingTarget.sizeBytes(transmission)) + ", --format " + info.format()
                + " --rate " + inMega(info.rateHz()) + center;
    }

    private static String inMega(double hz) {
        return BigDecimal.valueOf(hz).movePointLeft(6).stripTrailingZeros().toPlainString() + "M";
    }
}
