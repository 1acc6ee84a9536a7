package org.fieldwave.cli;

import java.io.IOException;
import org.fieldwave.cli.terminal.Terminal;

/** Starts the fieldwave command as a process. */
public final class Main {
    private Main() {}

    public static void main(String[] args) throws IOException {
        Terminal terminal = Terminal.ofProcess();
        int status = Fieldwave.run(terminal, args);
        terminal.interrupt().finished(status);
        System.exit(status);
    }
}
