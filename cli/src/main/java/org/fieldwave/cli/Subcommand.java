package org.fieldwave.cli;

import java.util.List;
import org.fieldwave.cli.options.Converters;
import org.fieldwave.cli.options.PhyOption;
import org.fieldwave.cli.terminal.ExitStatus;
import org.fieldwave.cli.terminal.Terminal;
import org.fieldwave.dsp.InputException;
import picocli.CommandLine;
import picocli.CommandLine.IFactory;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.RunLast;
import picocli.CommandLine.UnmatchedArgumentException;

/** Parses and runs a subcommand, with the settings and the one-line errors that all of them share. */
final class Subcommand {
    private static final int HELP_COLUMNS = 100;
    private static final int FLAG_COLUMNS = 28;

    private Subcommand() {}

    static CommandLine describe(Terminal terminal, Class<?> type) {
        return new CommandLine(type, new Factory(terminal));
    }

    static int run(Terminal terminal, Class<?> type, List<String> args) {
        CommandLine line = describe(terminal, type);
        CommandSpec spec = line.getCommandSpec();
        spec.name("fieldwave " + spec.name());
        spec.addOption(OptionSpec.builder("-h", "--help")
                .usageHelp(true)
                .description("Show this help.")
                .build());
        spec.usageMessage().sortOptions(false).abbreviateSynopsis(true);
        Converters.registerWith(line);
        return line.setExpandAtFiles(false)
                .setOverwrittenOptionsAllowed(true)
                .setPosixClusteredShortOptionsAllowed(false)
                .setUsageHelpWidth(HELP_COLUMNS)
                .setUsageHelpLongOptionsMaxWidth(FLAG_COLUMNS)
                .setOut(terminal.out())
                .setErr(terminal.err())
                .setParameterExceptionHandler((e, _) -> reportUsage(terminal, e))
                .setExecutionStrategy(parsed -> execute(terminal, parsed))
                .setExecutionExceptionHandler((e, _, _) -> terminal.report(e))
                .execute(args.toArray(String[]::new));
    }

    private static int execute(Terminal terminal, ParseResult parsed) {
        try {
            if (!parsed.isUsageHelpRequested()) {
                PhyOption.refuseOtherModemsFlags(parsed);
            }
        } catch (InputException e) {
            return terminal.report(e);
        }
        return new RunLast().execute(parsed);
    }

    private static int reportUsage(Terminal terminal, ParameterException e) {
        CommandSpec command = e.getCommandLine().getCommandSpec();
        String problem = e.getMessage();
        if (e instanceof UnmatchedArgumentException unmatched) {
            // Only the first word is shown: what follows a mistyped flag may be a key.
            String word = unmatched.getUnmatched().getFirst();
            if (word.startsWith("-")) {
                List<String> flags = List.copyOf(command.optionsMap().keySet());
                terminal.error(Spelling.unknown("flag", word, flags, command.qualifiedName()));
                return ExitStatus.BAD_INPUT;
            }
            problem = "unexpected word '" + word + "'";
        }
        terminal.error(problem + "; see '" + command.qualifiedName() + " --help'");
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
