package org.fieldwave.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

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

    @Test
    void javaIsStartedInUtf8WhereTheLocaleIsAscii() throws IOException, InterruptedException {
        assumeTrue(
                System.getProperty("os.name").equals("Linux"), "elsewhere, Java's file names do not follow the locale");
        Path java = Files.writeString(
                Files.createDirectory(scratch.resolve("bin")).resolve("java"), "#!/bin/sh\nlocale charmap\n");
        assertThat(java.toFile().setExecutable(true)).isTrue();
        String launch = "export LC_ALL=C; JAVA_HOME=$1 FIELDWAVE_NO_CACHE=1; . \"$0\"; launch \"$1\"";

        assertThat(Cli.tool("bash", "-c", launch, Cli.ROOT.resolve("scripts/launch.sh"), scratch))
                .isEqualTo("UTF-8\n");
    }
}
