package org.fieldwave.cli;

import java.util.concurrent.Callable;
import org.fieldwave.cli.terminal.ExitStatus;
import org.fieldwave.cli.terminal.Terminal;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;

/** Prints the shell's completion script, made from the commands' own flags. */
@Command(name = "completion", description = "Print tab completion for bash and zsh: source <(fieldwave completion)")
public final class CompletionCommand implements Callable<Integer> {
    private static final String PROGRAM = "fieldwave";

    private final Terminal terminal;

    public CompletionCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public Integer call() {
        CommandLine root = new CommandLine(CommandSpec.create().name(PROGRAM).mixinStandardHelpOptions(true));
        Subcommands.ALL.forEach(type -> root.addSubcommand(Subcommand.describe(terminal, type)));
        terminal.out().print(AutoComplete.bash(PROGRAM, root));
        return ExitStatus.DONE;
    }
}
