package org.fieldwave.cli.wireshark;

import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.fieldwave.captures.io.Failures;
import org.fieldwave.cli.terminal.ExitStatus;
import org.fieldwave.cli.terminal.Terminal;
import org.fieldwave.runtime.analysis.LuaDissectors;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(name = "dissectors", description = "Install the Lua dissectors for Wireshark and tshark.")
public final class DissectorsCommand implements Callable<Integer> {
    private final Terminal terminal;

    @Option(
            names = "--into",
            paramLabel = "FOLDER",
            description = "Default: fieldwave, in Wireshark's folder of personal Lua plugins.")
    private Path folder = LuaDissectors.usualFolder();

    public DissectorsCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public Integer call() throws IOException {
        try {
            LuaDissectors.install(folder).forEach(terminal.out()::println);
        } catch (IOException e) {
            throw Failures.unwritable("into " + folder, e);
        }
        terminal.note("Restart Wireshark, or choose Analyze > Reload Lua Plugins.");
        return ExitStatus.DONE;
    }
}
