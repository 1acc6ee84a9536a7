package org.fieldwave.cli.receive;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.fieldwave.cli.Traffic.column;
import static org.fieldwave.cli.Traffic.decoded;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import org.fieldwave.cli.Cli;
import org.fieldwave.cli.Shell;
import org.fieldwave.cli.Traffic;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What only a real process shows: pipes, signals, a full disk. */
class ProcessTest {
    private static final List<String> PSDUS = Traffic.psdus(20);

    @TempDir
    Path dir;

    private Shell shell;
    private Path recording;

    @BeforeEach
    void record() throws IOException {
        shell = new Shell(dir);
        recording = Traffic.record(dir.resolve("site.sigmf-meta"), PSDUS);
    }

    @Test
    void framesPassThroughPipesFromEndToEnd() throws Exception {
        String json = shell.run(0, """
                fieldwave encode - -o - --format ci8 < site.sigmf-meta.txt |
                  fieldwave decode - --format ci8 --rate 4M --start 5000 -o - |
                  fieldwave decode - --json
                """);

        assertThat(column(json.lines().map(Cli::parseJson).toList(), "psdu")).isEqualTo(PSDUS.subList(1, 20));
        assertThat(shell.errors()).doesNotContainIgnoringCase("warning");
    }

    @Test
    void theDocumentedSplittingRecipeGivesTheWholeFilesFrames() throws Exception {
        Cli.tool("parallel", "--version");
        Cli.tool("mergecap", "--version");
        String manual = Files.readString(Cli.ROOT.resolve("docs/cli.md"));
        String recipe = manual.substring(manual.indexOf("```sh\nstep=") + "```sh\n".length());

        shell.run(0, recipe.substring(0, recipe.indexOf("```")).replaceFirst("step=\\d+", "step=90001"));

        List<JsonNode> whole = Cli.run("decode", recording, "--json").json();
        List<JsonNode> joined = Cli.run("decode", dir.resolve("site.pcapng"), "--json")
                .succeeded()
                .json();
        assertThat(dir.resolve("part-3.pcapng")).exists();
        assertThat(column(joined, "psdu")).isEqualTo(PSDUS);
        assertThat(column(joined, "time")).isEqualTo(column(whole, "time"));
    }

    @Test
    void aClosedPipeIsNoErrorAndTheCaptureIsStillWhole() throws Exception {
        writeLongCapture();

        assertThat(shell.run(0, "fieldwave decode long.pcapng --json -o out.pcapng | head -n 1"))
                .hasLineCount(1);

        assertThat(shell.errors()).startsWith("2000 frames");
        assertThat(decoded(dir.resolve("out.pcapng"))).hasSize(2000);
    }

    @Test
    void aFullDiskFailsInOneLineAndLeavesAReadableCapture() throws Exception {
        writeLongCapture();

        shell.run(1, "ulimit -f 100; fieldwave decode long.pcapng --quiet -o out.pcapng");

        assertThat(shell.errors()).hasLineCount(1).contains("cannot write out.pcapng");
        assertThat(RealMaterialTest.tsharkFields(dir.resolve("out.pcapng"), "wpan.fcs_ok"))
                .hasSizeBetween(500, 1999);
    }

    @Test
    void aSignalEndsAStalledStreamWithWholeFiles() throws Exception {
        Process process = shell.start(
                "exec fieldwave decode - --format ci16 --rate 4M --json -o out.pcapng --summary summary.json");
        try (BufferedReader out = process.inputReader(UTF_8);
                OutputStream in = process.getOutputStream()) {
            in.write(Files.readAllBytes(dir.resolve("site.sigmf-data")));
            in.write(new byte[400_000]);
            in.flush();
            for (String psdu : PSDUS) {
                assertThat(out.readLine()).contains(psdu);
            }
            process.toHandle().destroy();
            assertThat(process.waitFor()).isEqualTo(130);
        } finally {
            process.destroyForcibly();
        }
        assertThat(decoded(dir.resolve("out.pcapng"))).isEqualTo(PSDUS);
        assertThat(Cli.parseJson(Files.readString(dir.resolve("summary.json")))
                        .get("frames")
                        .asInt())
                .isEqualTo(20);
    }

    @Test
    void aSimulationEndsWhenTheReaderOfItsValuesLeaves() throws Exception {
        assertThat(shell.run(0, "fieldwave simulate lldn-20 --json --duration 9999h --loss 1% | head -n 1"))
                .contains("device");
    }

    @Test
    void aSignalEndsASweepWithItsReport() throws Exception {
        Process process = shell.start("exec fieldwave sweep --ebn0=-100:100:1 --frames 20 --json --report sweep.html");
        try (BufferedReader out = process.inputReader(UTF_8)) {
            assertThat(out.readLine()).contains("-100");
            process.toHandle().destroy();
            assertThat(process.waitFor()).isEqualTo(130);
        } finally {
            process.destroyForcibly();
        }
        assertThat(dir.resolve("sweep.html")).content().contains("\"ebn0_db\":-100");
    }

    private void writeLongCapture() {
        Path capture = dir.resolve("short.pcapng");
        Cli.run("decode", recording, "-o", capture).succeeded();
        Cli.run("decode", Collections.nCopies(100, capture), "--quiet", "-o", dir.resolve("long.pcapng"))
                .succeeded();
    }
}
