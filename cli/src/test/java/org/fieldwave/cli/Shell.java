package org.fieldwave.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** A folder in which bash runs {@code fieldwave} as a real process, with the launcher's options. */
public final class Shell {
    private final Path folder;
    private final Path bin;

    public Shell(Path folder) throws IOException {
        this.folder = folder;
        bin = Files.createDirectories(folder.resolve("bin"));
        String script = "#!/bin/sh\nexec '%s/bin/java' '@%s' -cp '%s' %s \"$@\"\n"
                .formatted(
                        System.getProperty("java.home"),
                        Cli.ROOT.resolve("scripts/jvm.options"),
                        System.getProperty("java.class.path"),
                        Main.class.getName());
        assertThat(Files.writeString(bin.resolve("fieldwave"), script).toFile().setExecutable(true))
                .isTrue();
    }

    /** Starts a script whose standard error goes to {@link #errors()}. */
    public Process start(String script) throws IOException {
        ProcessBuilder builder = new ProcessBuilder("bash", "-e", "-o", "pipefail", "-c", script)
                .directory(folder.toFile())
                .redirectError(bin.resolve("stderr").toFile());
        builder.environment().merge("PATH", bin.toString(), (system, ours) -> ours + ":" + system);
        builder.environment().put("HOME", folder.toString());
        return builder.start();
    }

    /** Runs a script, asserts its exit status, and returns its output. */
    public String run(int expectedStatus, String script) throws IOException, InterruptedException {
        Process process = start(script);
        process.getOutputStream().close();
        String out = new String(process.getInputStream().readAllBytes(), UTF_8);
        assertThat(process.waitFor()).as(errors()).isEqualTo(expectedStatus);
        return out;
    }

    public String errors() throws IOException {
        return Files.readString(bin.resolve("stderr"));
    }
}
