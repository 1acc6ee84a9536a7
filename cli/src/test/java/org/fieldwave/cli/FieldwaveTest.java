package org.fieldwave.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import picocli.CommandLine.Command;

class FieldwaveTest {
    @Test
    void showsHelpAndVersion() {
        assertThat(Cli.run().succeeded().out()).startsWith("Usage: fieldwave");
        assertThat(Cli.run("--version").succeeded().out()).startsWith("fieldwave ");
    }

    @Test
    void everySubcommandIsListedAndHasHelp() {
        String help = Cli.run("--help").succeeded().out();
        for (Class<?> type : Subcommands.ALL) {
            Command command = type.getAnnotation(Command.class);
            assertThat(help.contains("\n  " + command.name() + " "))
                    .as(command.name())
                    .isEqualTo(!command.hidden());
            assertThat(Cli.run("help", command.name()).succeeded().out()).contains("fieldwave " + command.name());
        }
    }

    @Test
    void wrongUsageGetsOneLine() {
        Cli.run("--verison").refused("unknown flag '--verison'", "did you mean --version?");
        Cli.run("frobnicate\033[2J").refused("unknown command 'frobnicate?[2J'", "fieldwave --help");
    }

    @Test
    void suggestsOnlyWhatIsNear() {
        List<String> flags = List.of("--rate", "--center", "--channels", "--count", "-o");
        assertThat(Spelling.nearest("--centre", flags)).contains("--center");
        assertThat(Spelling.nearest("--sample-rate", flags)).contains("--rate");
        assertThat(Spelling.nearest("--chan", flags)).contains("--channels");
        assertThat(Spelling.nearest("-x", flags)).isEmpty();
    }
}
