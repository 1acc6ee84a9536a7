package org.fieldwave.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** The Java example of a page of the manual, compiled and run as a user would. */
public final class ManualExample {
    private static final String FENCE = "```java\n";

    private ManualExample() {}

    /** Runs the first example of a page, or of {@code page#Heading}, which must succeed, and returns what it printed. */
    public static String run(String page, Path folder, String... args) throws IOException, InterruptedException {
        String[] place = (page + "#").split("#", -1);
        String manual = Files.readString(Path.of(System.getProperty("fieldwave.root"), "docs", place[0]));
        int start = manual.indexOf(FENCE, manual.indexOf("# " + place[1])) + FENCE.length();
        Path source = Files.writeString(
                folder.resolve("Example.java"), manual.substring(start, manual.indexOf("```", start)));
        Process java = start(source.toString(), args);
        String out = new String(java.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertThat(java.waitFor()).as(out).isZero();
        return out;
    }

    /** Starts a class or a source file in a JVM of its own, with standard error joined to standard output. */
    public static Process start(String main, String... args) throws IOException {
        List<String> command = new ArrayList<>(List.of(
                System.getProperty("java.home") + "/bin/java",
                "--add-modules=jdk.incubator.vector",
                "--add-opens=java.base/jdk.internal.misc=ALL-UNNAMED",
                "-cp",
                System.getProperty("java.class.path"),
                main));
        command.addAll(List.of(args));
        return new ProcessBuilder(command).redirectErrorStream(true).start();
    }
}
