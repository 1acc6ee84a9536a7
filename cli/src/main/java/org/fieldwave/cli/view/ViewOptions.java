package org.fieldwave.cli.view;

import java.io.IOException;
import org.fieldwave.cli.options.FileGuard;
import org.fieldwave.cli.terminal.Terminal;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags of commands that can be watched while they run, as well as reported on. */
public final class ViewOptions {
    @Mixin
    private ReportOption report = new ReportOption();

    @Option(
            names = "--web",
            paramLabel = "PORT",
            description = "Show that page live on this port of localhost; 0 for any.")
    private @Nullable Integer port;

    public void declareFiles(FileGuard guard) {
        report.declareFiles(guard);
    }

    public boolean isWanted() {
        return port != null || report.isWanted();
    }

    /**
     * Opens the view; null, which try-with-resources accepts, if none was asked for.
     *
     * @param paced whether a radio or a clock sets the pace
     */
    public @Nullable View open(String title, boolean paced, Terminal terminal) throws IOException {
        if (!isWanted()) {
            return null;
        }
        View view = new View(title, paced);
        try {
            if (port != null) {
                terminal.note("Watch at " + view.serve(port));
            }
            report.attach(view);
            return view;
        } catch (IOException | RuntimeException e) {
            view.close();
            throw e;
        }
    }
}
