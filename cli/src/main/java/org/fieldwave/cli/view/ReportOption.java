package org.fieldwave.cli.view;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import org.fieldwave.captures.io.Output;
import org.fieldwave.cli.options.FileGuard;
import org.fieldwave.dsp.InputException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flag that saves the view as a file. */
public final class ReportOption {
    @Option(
            names = "--report",
            paramLabel = "FILE.html",
            description = "Write charts and results as one self-contained web page.")
    private @Nullable Path file;

    public void declareFiles(FileGuard guard) {
        if (file != null) {
            guard.writes("--report", file);
            // After 'decode --report *.cf32' the first recording would be the report.
            if (Files.isRegularFile(file)
                    && !file.toString().toLowerCase(Locale.ROOT).matches(".*\\.html?")) {
                throw new InputException(
                        "--report " + file + " would overwrite a file that is no page; end the name in .html");
            }
        }
    }

    /** Writes a page of one result, if a report was asked for. */
    public void write(String title, String name, String result) throws IOException {
        if (isWanted()) {
            try (View view = new View(title, false)) {
                attach(view);
                view.show(name, result);
            }
        }
    }

    boolean isWanted() {
        return file != null;
    }

    void attach(View view) throws IOException {
        if (file != null) {
            view.reportTo(Output.create(file));
        }
    }
}
