package org.fieldwave.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LauncherSupportTest {
    @TempDir
    Path scratch;

    @Test
    void everyTrainingCommandSucceeds() {
        assertThat(Training.run(scratch)).isZero();
    }

    @Test
    void bashCompletesACommandsFlags() throws IOException, InterruptedException {
        Path script = Files.writeString(
                scratch.resolve("fieldwave.bash"),
                Cli.run("completion").succeeded().out());
        String press =
                "source \"$0\"; COMP_WORDS=(fieldwave decode --cha); COMP_CWORD=2; COMP_LINE='fieldwave decode --cha';"
                        + " _complete_fieldwave; echo \"${COMPREPLY[@]}\"";
        assertThat(Cli.tool("bash", "-c", press, script)).isEqualToIgnoringWhitespace("--channels");
    }
}
