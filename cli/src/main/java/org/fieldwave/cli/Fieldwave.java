package org.fieldwave.cli;

import java.io.IOException;
import java.util.List;
import java.util.Objects;
import org.fieldwave.cli.options.Converters;
import org.fieldwave.cli.terminal.ExitStatus;
import org.fieldwave.cli.terminal.Terminal;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.IFactory;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** The root command. It builds only the subcommand that is asked for, since picocli's reflection is slow to start. */
public final class Fieldwave {
    private static final int HELP_COLUMNS = 100;

    private Fieldwave() {}

    /** Runs one command line and returns its exit status. */
    public static int run(Terminal terminal, String... args) {
        String[] words = args.length == 0 ? new String[] {"--help"} : args;
        if (words[0].equals("help")) {
            words = words.length > 1 ? new String[] {words[1], "--help"} : new String[] {"--help"};
        }
        try {
            int status = commandLine(terminal, words[0]).execute(words);
            terminal.flushOut();
            return status;
        } catch (IOException | RuntimeException | Error e) {
            return terminal.report(e);
        }
    }

    private static CommandLine commandLine(Terminal terminal, String asked) {
        IFactory factory = new Factory(terminal);
        CommandLine root = new CommandLine(rootSpec(), factory);
        for (Class<?> type : Subcommands.ALL) {
            Command command = Objects.requireNonNull(type.getAnnotation(Command.class));
            CommandLine line = command.name().equals(asked)
                    ? new CommandLine(type, factory)
                    : new CommandLine(nameAndSummary(command), factory);
            line.getCommandSpec().addOption(helpOption());
            line.getCommandSpec().usageMessage().sortOptions(false).abbreviateSynopsis(true);
            root.addSubcommand(command.name(), line);
        }
        Converters.registerWith(root);
        return root.setCaseInsensitiveEnumValuesAllowed(true)
                .setExpandAtFiles(false)
                .setOverwrittenOptionsAllowed(true)
                .setPosixClusteredShortOptionsAllowed(false)
                .setUsageHelpWidth(HELP_COLUMNS)
                .setUsageHelpLongOptionsMaxWidth(28)
                .setOut(terminal.out())
                .setErr(terminal.err())
                .setParameterExceptionHandler((e, _) -> reportUsage(terminal, e))
                .setExecutionExceptionHandler((e, _, _) -> terminal.report(e));
    }

    private static CommandSpec rootSpec() {
        CommandSpec spec = CommandSpec.create()
                .name("fieldwave")
                .version("fieldwave "
                        + Objects.requireNonNullElse(
                                Fieldwave.class.getPackage().getImplementationVersion(), "dev"))
                .addOption(helpOption())
                .addOption(OptionSpec.builder("-V", "--version")
                        .versionHelp(true)
                        .description("Show the version.")
                        .build());
        spec.usageMessage()
                .description("A software radio for industrial networks.")
                .footer("", "Try 'fieldwave demo' first. 'fieldwave COMMAND --help' lists a command's flags.");
        return spec;
    }

    private static OptionSpec helpOption() {
        return OptionSpec.builder("-h", "--help")
                .usageHelp(true)
                .description("Show this help.")
                .build();
    }

    private static CommandSpec nameAndSummary(Command command) {
        CommandSpec spec = CommandSpec.create().name(command.name());
        spec.usageMessage().description(command.description()).hidden(command.hidden());
        return spec;
    }

    private static int reportUsage(Terminal terminal, ParameterException e) {
        CommandSpec command = e.getCommandLine().getCommandSpec();
        String problem = String.valueOf(e.getMessage());
        String mend = "see '" + command.qualifiedName() + " --help'";
        if (e instanceof UnmatchedArgumentException unmatched) {
            // Only the first word is shown: what follows a mistyped flag may be a key.
            String word = unmatched.getUnmatched().getFirst().replaceFirst("=.*", "");
            boolean isFlag = word.startsWith("-");
            String kind = isFlag ? "unknown flag" : command.parent() == null ? "unknown command" : "unexpected word";
            problem = kind + " '" + word + "'";
            List<String> known = List.copyOf((isFlag ? command.optionsMap() : command.subcommands()).keySet());
            mend = Spelling.nearest(word, known)
                    .map(name -> "did you mean " + name + "?")
                    .orElse(mend);
        }
        terminal.error(problem + "; " + mend);
        return ExitStatus.BAD_INPUT;
    }

    /** Hands the terminal to the commands and mixins whose constructors ask for it. */
    private record Factory(Terminal terminal) implements IFactory {
        @Override
        public <K> K create(Class<K> type) throws Exception {
            try {
                return type.getConstructor(Terminal.class).newInstance(terminal);
            } catch (NoSuchMethodException e) {
                return CommandLine.defaultFactory().create(type);
            }
        }
    }
}
