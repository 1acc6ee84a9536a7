package org.fieldwave.cli.receive;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.fieldwave.captures.Input;
import org.fieldwave.cli.options.Converters;
import org.fieldwave.cli.options.FileGuard;
import org.fieldwave.cli.options.StreamOptions;
import org.fieldwave.cli.terminal.ExitStatus;
import org.fieldwave.cli.terminal.Terminal;
import org.fieldwave.runtime.output.Outputs;
import org.fieldwave.runtime.receive.Decoder;
import org.fieldwave.runtime.receive.ReceiveRun;
import org.fieldwave.runtime.receive.ReceiveSettings;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code fieldwave decode}. */
@Command(
        name = "decode",
        description = "Find the frames in IQ recordings or packet captures.",
        footer = {
            "",
            "Examples:",
            "  fieldwave decode site.sigmf-meta -o site.pcapng",
            "  fieldwave decode hackrf.iq --format ci8 --rate 20M --center 2412.5M --json"
        })
public final class DecodeCommand implements Callable<Integer> {
    private final Terminal terminal;

    @Parameters(
            arity = "1..*",
            paramLabel = "FILE",
            description = "SigMF, WAV, raw samples, pcap or pcapng; - for standard input.")
    private List<Path> paths = List.of();

    @Mixin
    private StreamOptions stream = new StreamOptions();

    @Mixin
    private ReceiveOptions receive;

    @Option(
            names = "--start",
            paramLabel = "N",
            converter = Converters.Count.class,
            description = "Only frames that begin at this sample (or packet, counted from 0) or later.")
    private long start;

    @Option(
            names = "--count",
            paramLabel = "N",
            converter = Converters.Count.class,
            description = "Only frames that begin within this many samples (or packets).")
    private long count = ReceiveSettings.ALL;

    @Mixin
    private RecordingOutputOptions recordingOutputs = new RecordingOutputOptions();

    public DecodeCommand(Terminal terminal) {
        this.terminal = terminal;
        receive = new ReceiveOptions(terminal);
    }

    @Override
    public Integer call() throws IOException {
        ReceiveSettings settings = receive.settings(start, count);
        try (InputFiles files = new InputFiles(terminal, paths, stream.overrides())) {
            if (!files.inputs().isEmpty()) {
                receive.run(new Job(files), settings);
            }
            if (terminal.interrupt().isRequested()) {
                terminal.error("interrupted; the outputs hold what was decoded until then");
                return ExitStatus.INTERRUPTED;
            }
            files.noteSilentInputs();
            return files.anyFailed() ? ExitStatus.BAD_INPUT : ExitStatus.DONE;
        }
    }

    private final class Job implements ReceiveJob {
        private final InputFiles files;

        Job(InputFiles files) {
            this.files = files;
        }

        @Override
        public void declareFiles(FileGuard guard) {
            files.declare(guard);
            recordingOutputs.declare(guard, files.inputs());
        }

        @Override
        public void addOutputs(Outputs outputs, Decoder decoder) throws IOException {
            recordingOutputs.addTo(outputs);
        }

        @Override
        public void feed(ReceiveRun run) throws IOException {
            files.feed(run);
        }

        @Override
        public String title() {
            return files.inputs().getFirst().name() + (paths.size() > 1 ? " and " + (paths.size() - 1) + " more" : "");
        }

        @Override
        public boolean hasSeveralInputs() {
            Input first = files.inputs().getFirst();
            return paths.size() > 1
                    || (!first.holdsPackets() && first.recordings().size() > 1);
        }

        @Override
        public double progress(ReceiveRun run) {
            return files.progress(run);
        }
    }
}
