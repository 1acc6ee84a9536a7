package org.fieldwave.cli.options;

import java.io.IOException;
import java.nio.file.Path;
import org.fieldwave.captures.io.ByteStream;
import org.fieldwave.captures.io.Output;
import org.fieldwave.cli.terminal.Terminal;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flag that saves a command's counts. */
public final class SummaryOption {
    @Option(
            names = "--summary",
            paramLabel = "FILE",
            description = "At the end, write the counts as JSON; - for standard output.")
    private @Nullable Path file;

    public void declareFiles(FileGuard guard) {
        if (file != null) {
            guard.writes("--summary", file);
        }
    }

    public boolean isWanted() {
        return file != null;
    }

    public boolean isStandardOutput() {
        return file != null && ByteStream.isStandardStream(file);
    }

    /** Writes the JSON and a line end, if a summary was asked for. */
    public void write(Terminal terminal, String json) throws IOException {
        if (isStandardOutput()) {
            terminal.out().println(json);
        } else if (file != null) {
            Output.writeLine(file, json);
        }
    }
}
