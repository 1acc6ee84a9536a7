package org.fieldwave.cli.profile;

import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import jdk.jfr.consumer.RecordedEvent;
import jdk.jfr.consumer.RecordingFile;
import org.fieldwave.cli.Cli;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ProfileCommandTest {
    private static final Path DEMO = Cli.ROOT.resolve("captures/samples/demo.sigmf-meta");

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({
        "--duration 100ms, 400000, demodulate",
        "--duration 1s --threads 2, 4000000, demodulate",
        "--direction transmit --duration 10ms, 40000, modulate",
        "--phy autbus --mode B7 --duration 10ms, 983040, viterbi",
        "--phy autbus --direction transmit --duration 5ms, 491520, fft"
    })
    void accountsForEveryStageOfItsOwnSignal(String flags, long samples, String stage) {
        JsonNode profile = Cli.run((Object[]) ("profile --json " + flags).split(" "))
                .succeeded()
                .json()
                .getFirst();

        assertThat(profile.get("samples").asLong()).isEqualTo(samples);
        assertThat(profile.get("stages").findValuesAsText("name")).contains(stage);
        assertThat(profile.get("stages").findValues("share").stream()
                        .mapToDouble(JsonNode::asDouble)
                        .sum())
                .isCloseTo(1, within(1e-9));
        assertThat(profile.get("vector_bits").asInt()).isIn(64, 128, 256, 512);
    }

    @Test
    void savesAFilesProfileComparesWithItAndRecordsEvents() throws IOException {
        Path saved = folder.resolve("saved.json");
        Path jfr = folder.resolve("run.jfr");
        assertThat(Cli.run("profile", DEMO, "--save", saved, "--jfr", jfr)
                        .succeeded()
                        .err())
                .contains("14 good frames");
        Files.writeString(saved, Files.readString(saved), UTF_16);

        assertThat(Cli.run("profile", DEMO, "--compare", saved).succeeded().out())
                .contains("saved ns")
                .containsPattern("channelize .* [-+]\\d+\\.\\d%");
        List<RecordedEvent> events = RecordingFile.readAllEvents(jfr);
        assertThat(events)
                .anyMatch(event -> event.getEventType().getName().equals("org.fieldwave.Step")
                        && event.getString("step").equals("channelize"));
        assertThat(events).noneMatch(event -> event.getEventType().getName().equals("jdk.JVMInformation"));
    }

    @Test
    void opensAProfileOfVersion1() throws IOException {
        Path saved = Files.writeString(folder.resolve("v1.json"), """
                {"version":1,"workload":"older","rate_hz":4e6,"threads":1,"block_samples":16384,"vector_bits":512,
                 "samples":1,"overruns":0,"elapsed_s":1,"cpu_s":1,"msps":1,"real_time":1,"block_budget_us":1,
                 "block_p99_us":1,"stages":[{"name":"modulate","share":1,"ns_per_sample":123.456,"block_p50_us":1,
                 "block_p99_us":1,"block_max_us":1,"max_backlog_blocks":0,"allocated_bytes":0}]}
                """);
        Cli.Result result = Cli.run("profile", "--direction", "transmit", "--duration", "1ms", "--compare", saved)
                .succeeded();
        assertThat(result.out()).contains("123.456");
        assertThat(result.err()).contains("another workload");
    }

    @Test
    void profilesARadioWithoutCountingTheWaitForIt() {
        JsonNode profile = Cli.run(
                        "profile", "--device", "driver=standin,serial=profiled,wait=1", "--duration", "50ms", "--json")
                .succeeded()
                .json()
                .getFirst();
        assertThat(profile.get("stages").findValuesAsText("name"))
                .contains("demodulate")
                .doesNotContain("read");
    }

    @Test
    void refusesWhatItCannotProfile() throws IOException {
        Path other = Files.writeString(folder.resolve("other.json"), "{\"version\": 1}");
        Cli.run("profile", "--compare", other).refused("not a saved profile");
        Cli.run("profile", DEMO, "--direction", "transmit").refused("leave out FILE");
        Cli.run("profile", DEMO, "--save", DEMO).refused("would overwrite");
        Cli.run("profile", "--rate", "1M").refused("2 to 500 Msps");
    }
}
