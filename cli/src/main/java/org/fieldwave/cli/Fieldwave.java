package org.fieldwave.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.fieldwave.cli.terminal.ExitStatus;
import org.fieldwave.cli.terminal.Terminal;
import picocli.CommandLine.Command;

/** The root command. It only picks a subcommand, and does so without picocli's parser, which is slow to start. */
public final class Fieldwave {

    private Fieldwave() {}

    /** Runs one command line and returns its exit status. */
    public static int run(Terminal terminal, String... args) {
        try {
            int status = dispatch(terminal, List.of(args));
            terminal.flushOut();
            return status;
        } catch (IOException | RuntimeException | Error e) {
            return terminal.report(e);
        }
    }

    private static int dispatch(Terminal terminal, List<String> words) {
        String first = words.isEmpty() ? "--help" : words.getFirst();
        List<String> rest = words.isEmpty() ? words : words.subList(1, words.size());
        if (first.equals("-V") || first.equals("--version")) {
            String version = Fieldwave.class.getPackage().getImplementationVersion();
            terminal.out().append("fieldwave ").println(Objects.requireNonNullElse(version, "(not packaged)"));
            return ExitStatus.DONE;
        }
        if (first.equals("help") || first.equals("-h") || first.equals("--help")) {
            return rest.isEmpty() ? showHelp(terminal.out()) : dispatch(terminal, helpFor(rest.getFirst()));
        }
        List<String> known = new ArrayList<>(List.of("--help", "--version"));
        for (Class<?> type : Subcommands.ALL) {
            String name = commandOf(type).name();
            if (name.equals(first)) {
                VectorApi.load();
                return Subcommand.run(terminal, type, rest);
            }
            known.add(name);
        }
        terminal.error(Spelling.unknown(first.startsWith("-") ? "flag" : "command", first, known, "fieldwave"));
        return ExitStatus.BAD_INPUT;
    }

    private static List<String> helpFor(String word) {
        return word.equals("help") || word.startsWith("-") ? List.of() : List.of(word, "--help");
    }

    private static int showHelp(PrintWriter out) {
        out.print("""
                Usage: fieldwave COMMAND [OPTIONS]
                A software radio for industrial networks.

                Commands:
                """);
        int widest = 0;
        for (Class<?> type : Subcommands.ALL) {
            widest = Math.max(widest, commandOf(type).name().length());
        }
        for (Class<?> type : Subcommands.ALL) {
            Command command = commandOf(type);
            if (!command.hidden()) {
                out.append("  ").append(command.name());
                out.append(" ".repeat(widest + 2 - command.name().length()));
                out.append(command.description()[0]).append('\n');
            }
        }
        out.print("""

                  -h, --help      Show this help. 'fieldwave COMMAND --help' lists a command's flags.
                  -V, --version   Show the version.

                Try 'fieldwave demo' first.
                """);
        return ExitStatus.DONE;
    }

    private static Command commandOf(Class<?> type) {
        return Objects.requireNonNull(type.getAnnotation(Command.class));
    }
}
