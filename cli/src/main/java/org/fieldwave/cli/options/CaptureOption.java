package org.fieldwave.cli.options;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.Set;
import org.fieldwave.captures.RecordingWriter;
import org.fieldwave.captures.io.ByteStream;
import org.fieldwave.captures.io.FilePaths;
import org.fieldwave.cli.terminal.Terminal;
import org.fieldwave.dsp.InputException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flag that saves frames for Wireshark. */
public final class CaptureOption {
    private static final Set<String> TEXT_EXTENSIONS = Set.of("json", "jsonl", "csv", "tsv", "txt", "html");

    @Option(
            names = {"-o", "--output"},
            paramLabel = "FILE",
            description = "Write the frames as pcapng, for Wireshark; - for a pipe.")
    private @Nullable Path file;

    public void declareFiles(FileGuard guard, Terminal terminal) {
        if (file == null) {
            return;
        }
        guard.writes("-o", file);
        // After 'decode -o *.cf32' the first recording would be the output.
        if (Files.isRegularFile(file) && RecordingWriter.namesRecording(file)) {
            throw new InputException("-o " + file + " would overwrite a recording; end the name in .pcapng");
        }
        terminal.refuseBinaryOnScreen(file, "pipe it into 'wireshark -k -i -'");
        if (RecordingWriter.namesRecording(file)
                || TEXT_EXTENSIONS.contains(FilePaths.extensionOf(FilePaths.nameOf(file)))) {
            terminal.warn(
                    file + " will hold pcapng, whatever its name; --json prints text, and --report writes a page");
        }
    }

    public Optional<Path> file() {
        return Optional.ofNullable(file);
    }

    public boolean isStandardOutput() {
        return file != null && ByteStream.isStandardStream(file);
    }
}
