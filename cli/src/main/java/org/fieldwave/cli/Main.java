package org.fieldwave.cli;

import org.fieldwave.cli.terminal.ExitStatus;
import org.fieldwave.cli.terminal.Terminal;

/** Starts the fieldwave command as a process. */
public final class Main {
    private static final String VECTOR_MODULE = "jdk.incubator.vector";

    private Main() {}

    public static void main(String[] args) {
        Terminal terminal = Terminal.ofProcess();
        int status = loadVectorApi(terminal) ? Fieldwave.run(terminal, args) : ExitStatus.FAILED;
        terminal.interrupt().finished(status);
        System.exit(status);
    }

    /** With {@code --add-modules} the JVM would print a warning on every run, and start more slowly. */
    private static boolean loadVectorApi(Terminal terminal) {
        if (ModuleLayer.boot().findModule(VECTOR_MODULE).isPresent()) {
            return true;
        }
        try {
            Class.forName("jdk.internal.module.Modules")
                    .getMethod("loadModule", String.class)
                    .invoke(null, VECTOR_MODULE);
            return true;
        } catch (ReflectiveOperationException e) {
            terminal.error("the Vector API is not loaded; start java with --add-modules " + VECTOR_MODULE);
            return false;
        }
    }
}
