package org.fieldwave.cli.simulate;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.fieldwave.cli.Cli;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SimulateCommandTest {
    @TempDir
    Path folder;

    @Test
    void aPrintedScenarioRunsLikeTheBuiltInOneHoweverItIsSaved() throws IOException {
        assertThat(Cli.run("simulate", "--list").succeeded().out()).contains("wirelesshart-small", "clause 9.5.3");
        String text =
                Cli.run("simulate", "wirelesshart-small", "--print").succeeded().out();
        Path file =
                Files.writeString(folder.resolve("plant.toml"), text.replace("\n", "\r\n"), StandardCharsets.UTF_16);

        JsonNode builtIn = summaryOf("wirelesshart-small");
        JsonNode saved = summaryOf(file.toString());

        assertThat(builtIn.get("joined").asInt())
                .isEqualTo(builtIn.get("devices").asInt())
                .isEqualTo(3);
        assertThat(builtIn.get("delivered").asInt())
                .isEqualTo(builtIn.get("sent").asInt())
                .isPositive();
        for (String field : List.of("sent", "duplicates", "latency_ms", "sync_error_ns", "deadline_misses")) {
            assertThat(saved.get(field)).isNotNull().isEqualTo(builtIn.get(field));
        }
    }

    @Test
    void valuesOnTheirWayAtTheEndAreNotShown() throws IOException {
        Path file = folder.resolve("summary.json");
        List<JsonNode> values = Cli.run("simulate", "wiapa-small", "--duration", "43s", "--json", "--summary", file)
                .succeeded()
                .json();

        assertThat(Cli.parseJson(Files.readString(file)).get("on_their_way").asInt())
                .isPositive();
        assertThat(values).isNotEmpty().allMatch(value -> value.get("time").asDouble() <= 43);
    }

    @Test
    void aSetpointLineReachesItsActuatorAndComesBackAsAValue() throws IOException {
        Path scenario = Files.writeString(folder.resolve("valve.toml"), """
                protocol = "wirelesshart"
                [[node]]
                name = "gateway"
                role = "gateway"
                [[node]]
                name = "FV1"
                role = "actuator"
                period = "1s"
                """);
        Path setpoints = Files.writeString(folder.resolve("setpoints.jsonl"), """
                {"device": "FV1", "value": 42.5, "time": 30}
                {"device": "FV2", "value": 1}
                """);

        Cli.Result result = Cli.run("simulate", scenario, "--json", "--setpoints", setpoints, "--duration", "40s")
                .succeeded();

        assertThat(result.json())
                .filteredOn(line -> line.get("value").asDouble() == 42.5)
                .isNotEmpty()
                .allMatch(line -> line.get("time").asDouble() > 30
                        && line.get("device").asText().equals("FV1"));
        assertThat(result.err()).contains("no device 'FV2'");
    }

    @Test
    void theAnalyserFollowsASimulatedNetworkFromItsJoinKey() {
        Path packets = folder.resolve("air.pcapng");
        Cli.run("simulate", "wirelesshart-small", "--duration", "30s", "-o", packets)
                .succeeded();

        List<JsonNode> frames = Cli.run("decode", packets, "--json", "--join-key", "00112233445566778899aabbccddeeff")
                .succeeded()
                .json();

        assertThat(frames).allMatch(frame -> frame.at("/link/mic").asText().equals("ok"));
        assertThat(frames)
                .filteredOn(frame -> frame.has("network"))
                .hasSizeGreaterThan(80)
                .allMatch(frame -> frame.at("/network/mic").asText().equals("ok"));
    }

    @Test
    void stateOnDiskOutlastsTheProcessAndNoJoinCounterRepeats() {
        Path packets = folder.resolve("air.pcapng");
        Set<String> joinRequests = new HashSet<>();
        for (int run = 0; run < 2; run++) {
            assertThat(Cli.run(
                                    "simulate",
                                    "wirelesshart-small",
                                    "--duration",
                                    "4s",
                                    "--state",
                                    folder.resolve("state"),
                                    "-o",
                                    packets)
                            .succeeded()
                            .err())
                    .doesNotContain("0 of 3");
            Set<String> sent = Cli.run("decode", packets, "--json").json().stream()
                    .filter(frame -> frame.at("/network/src").asText().length() == 16)
                    .map(frame -> frame.at("/network/src").asText() + frame.at("/network/counter"))
                    .collect(Collectors.toSet());
            assertThat(sent).isNotEmpty().allMatch(joinRequests::add);
        }
    }

    @Test
    void badInputIsRefusedInOneLine() throws IOException {
        Path scenario = Files.writeString(
                folder.resolve("bad.toml"),
                "protocol = \"wirelesshart\"\n[[node]]\nname = \"A\"\nrole = \"gateway\"\n[wirelesshart]\njoin_key = \"00112233\"\n");
        Path setpoints = Files.writeString(folder.resolve("bad.jsonl"), "\n{\"device\": \"B\"}");

        Cli.run("simulate", scenario).refused("line 6", "wirelesshart.join_key", "32 hex digits");
        Cli.run("simulate", "wirelesshart-smal").refused("neither a file nor", "wirelesshart-small");
        Cli.run("simulate", "wirelesshart-small", "--loss", "10").refused("0.1 for 10 %");
        Cli.run("simulate", "wirelesshart-small", "--setpoints", setpoints).refused("line 2", "value");
        Cli.run("simulate", scenario, "--summary", scenario).refused("would overwrite");
        Cli.run("simulate", "wirelesshart-small", "--duration", "900d", "--record", folder.resolve("big.sigmf-meta"))
                .refused("more than is free");
    }

    private static JsonNode summaryOf(String scenario) {
        return Cli.parseJson(
                Cli.run("simulate", scenario, "--duration", "40s", "--loss", "0.1", "--seed", "5", "--summary", "-")
                        .succeeded()
                        .out());
    }
}
