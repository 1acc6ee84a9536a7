package org.fieldwave.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.fieldwave.cli.terminal.Terminal;

/** Runs command lines in the test's own process, and the outside tools that judge their results. */
public final class Cli {
    public static final Path ROOT = Path.of(System.getProperty("fieldwave.root"));

    private static final ObjectMapper JSON = new ObjectMapper();

    private Cli() {}

    /** What a command left behind. */
    public static final class Result {
        private final int status;
        private final byte[] out;
        private final String err;

        private Result(int status, byte[] out, String err) {
            this.status = status;
            this.out = out;
            this.err = err;
        }

        public int status() {
            return status;
        }

        public byte[] outBytes() {
            return out.clone();
        }

        public String out() {
            return new String(out, UTF_8);
        }

        public String err() {
            return err;
        }

        /** Standard output, as one JSON value a line. */
        public List<JsonNode> json() {
            return out().lines().map(Cli::parseJson).toList();
        }

        /** Asserts status 0. */
        public Result succeeded() {
            assertThat(status).as(err).isZero();
            return this;
        }

        /** Asserts status 2 and a message of one line with these words. */
        public void refused(String... words) {
            ended(2, words);
        }

        /** The same, with status 1. */
        public void failed(String... words) {
            ended(1, words);
        }

        private void ended(int expectedStatus, String... words) {
            assertThat(status).as(err).isEqualTo(expectedStatus);
            assertThat(err).hasLineCount(1).contains(words);
        }
    }

    /** Runs fieldwave. An argument that is a list stands for its elements; any other for its string form. For {@code -}, see {@link Shell}. */
    public static Result run(Object... args) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        int status = Fieldwave.run(new Terminal(out, err), words(args));
        return new Result(status, out.toByteArray(), err.toString(UTF_8));
    }

    /** Runs another program, such as tshark, and returns its output. The test is skipped where it is missing. */
    public static String tool(String program, Object... args) throws IOException, InterruptedException {
        assumeTrue(
                Stream.of(System.getenv("PATH").split(":", -1))
                        .anyMatch(dir -> Files.isExecutable(Path.of(dir, program))),
                program + " is not installed");
        Process process = new ProcessBuilder(words(program, Arrays.asList(args)))
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start();
        process.getOutputStream().close();
        String out = new String(process.getInputStream().readAllBytes(), UTF_8);
        assertThat(process.waitFor()).as("exit status of " + program).isZero();
        return out;
    }

    /** What tshark, with our dissector of the protocol, shows of each packet that the filter selects: fields, tab apart. */
    public static List<String> dissected(String protocol, Path capture, String filter, String... fields)
            throws IOException, InterruptedException {
        return dissected(protocol, List.of(), capture, filter, fields);
    }

    /** The same, with more options for tshark. */
    public static List<String> dissected(
            String protocol, List<String> options, Path capture, String filter, String... fields)
            throws IOException, InterruptedException {
        List<String> script = List.of("-X", "lua_script:" + Dissectors.FOLDER.resolve(protocol + ".lua"));
        List<String> columns = Stream.of(fields).map("-e"::concat).toList();
        return tool("tshark", script, options, "-r", capture, "-Y", filter, "-Tfields", columns)
                .lines()
                .toList();
    }

    /** Installed on first use. */
    private static final class Dissectors {
        static final Path FOLDER = ROOT.resolve("cli/target/test-dissectors");

        static {
            run("dissectors", "--into", FOLDER).succeeded();
        }
    }

    /** A file of the shared material. The test is skipped where it is absent. */
    public static Path shared(String name) {
        Path path = ROOT.resolve("../shared").resolve(name);
        assumeTrue(Files.exists(path), "../shared/" + name + " is absent");
        return path;
    }

    public static JsonNode parseJson(String text) {
        try {
            return JSON.readTree(text);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public static String[] words(Object... args) {
        return Stream.of(args)
                .flatMap(arg ->
                        arg instanceof List<?> list ? Stream.of(words(list.toArray())) : Stream.of(arg.toString()))
                .toArray(String[]::new);
    }
}
