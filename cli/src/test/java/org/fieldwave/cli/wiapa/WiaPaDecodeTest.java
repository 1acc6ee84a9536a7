package org.fieldwave.cli.wiapa;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;
import org.agrona.concurrent.UnsafeBuffer;
import org.fieldwave.cli.Cli;
import org.fieldwave.dsp.Frame;
import org.fieldwave.mac.dissect.Dissector;
import org.fieldwave.mac.dissect.Protocol;
import org.fieldwave.runtime.analysis.Analysis;
import org.fieldwave.runtime.sim.Scenario;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A simulated WIA-PA network, as {@code decode} and Wireshark read it. */
class WiaPaDecodeTest {
    private static final String JOIN_KEY = "000102030405060708090a0b0c0d0e0f";

    @TempDir
    static Path folder;

    private static Path secured;

    @BeforeAll
    static void simulate() {
        secured = folder.resolve("secured.pcapng");
        Cli.run("simulate", "wiapa-maintenance", "--duration", "45s", "-o", secured)
                .succeeded();
    }

    @Test
    void theJoinKeyOpensEveryFrameAndIsNeverShown() {
        Cli.Result result =
                Cli.run("decode", secured, "--json", "--join-key", JOIN_KEY).succeeded();
        List<JsonNode> frames = result.json();

        assertThat(frames)
                .hasSizeGreaterThan(1000)
                .allMatch(frame -> frame.path("protocol").asText().equals("wiapa"));
        assertThat(ofType(frames, "data").stream()
                        .map(frame -> frame.at("/link/mic").asText())
                        .dropWhile("no-key"::equals))
                .as("from the first join on")
                .hasSizeGreaterThan(500)
                .containsOnly("ok");
        assertThat(frames)
                .anyMatch(frame -> frame.at("/application/attribute").asText().equals("out-value")
                        && frame.at("/application/value").asDouble() == 0.3);
        assertThat(result.out()).doesNotContain(JOIN_KEY, "network_key");
    }

    @Test
    void withoutTheKeyNothingIsOpened() {
        List<JsonNode> frames = Cli.run("decode", secured, "--json", "--join-key", "5a".repeat(16))
                .succeeded()
                .json();

        assertThat(ofType(frames, "data"))
                .isNotEmpty()
                .allMatch(frame -> frame.at("/link/mic").asText().equals("no-key") && !frame.has("network"));
    }

    @Test
    void aRecordingThatStartsAtAnyFrameIsRecognised() {
        List<JsonNode> frames = Cli.run("decode", secured, "--json").succeeded().json();
        for (int first = 500; first < frames.size() - 20; first += 17) {
            Dissector dissector = Analysis.AUTO.newDissector();
            // An acknowledgement and a request for slots look like anybody's.
            if (List.of("data", "beacon")
                    .contains(frames.get(first).at("/link/type").asText())) {
                byte[] psdu =
                        HexFormat.of().parseHex(frames.get(first).path("psdu").asText());
                Frame frame = new Frame(127).content(new UnsafeBuffer(psdu), 0, psdu.length, true);
                assertThat(dissector.protocolOf(frame)).isEqualTo(Protocol.WIAPA);
            }
        }
    }

    @Test
    void listenOpensSamplesMadeFromTheFramesThoughTheirGapsAreShortened() {
        Path air = folder.resolve("air.ci16");
        Path packets = folder.resolve("small.pcapng");
        Cli.run("simulate", "wiapa-small", "--duration", "5s", "-o", packets).succeeded();
        Cli.run("encode", packets, "-o", air).succeeded();
        String radio = "driver=standin,wait=1,speed=10,loop=0,medium=" + UUID.randomUUID() + ",play=" + air;

        List<JsonNode> frames = Cli.run(
                        "listen",
                        List.of("--device", radio, "--rate=4M", "--channels=15", "--duration=5s"),
                        "--json",
                        "--join-key",
                        JOIN_KEY)
                .succeeded()
                .json();

        assertThat(frames).allMatch(frame -> frame.path("protocol").asText().equals("wiapa"));
        assertThat(ofType(frames, "data"))
                .hasSizeGreaterThan(50)
                .allMatch(frame -> frame.at("/link/mic").asText().equals("ok"))
                .anyMatch(frame -> frame.at("/application/attribute").asText().equals("out-value"));
    }

    @Test
    void noRealZigbeeOrWirelessHartFrameIsTakenForIt() throws IOException, InterruptedException {
        try (Stream<Path> files = Files.list(Cli.shared("real/packets"))) {
            List<Path> captures = files.filter(
                            file -> file.getFileName().toString().matches("(zigbee|whart).*\\.pcap(ng)?"))
                    .toList();
            assertThat(captures).hasSizeGreaterThan(1);
            for (Path capture : captures) {
                assertThat(Cli.run("decode", capture, "--json").succeeded().json())
                        .isNotEmpty()
                        .noneMatch(frame -> frame.path("protocol").asText().equals("wiapa"));
            }
        }
        assertThat(Cli.dissected("wiapa", Cli.shared("real/packets/zigbee_control4.pcap"), "wiapa", "frame.number"))
                .isEmpty();
    }

    @Test
    void tsharkAcceptsEveryMacFrame() throws IOException, InterruptedException {
        String accepted = Cli.tool(
                "tshark", "-r", secured, "-Y", "wpan.fcs_ok && !_ws.malformed && !(_ws.expert.severity >= warning)");

        assertThat(accepted.lines())
                .hasSameSizeAs(Cli.run("decode", secured, "--json").succeeded().json());
    }

    @Test
    void theDissectorAgreesWithDecode() throws IOException, InterruptedException {
        Path scenario = Files.writeString(
                folder.resolve("open.toml"),
                Scenario.builtIn("wiapa-small").text().replace("[wiapa]", "[wiapa]\nsecurity = \"none\""));
        Path open = folder.resolve("open.pcapng");
        Cli.run("simulate", scenario, "--duration", "10s", "-o", open).succeeded();

        List<String> rows = Cli.dissected(
                "wiapa",
                open,
                "wiapa && !_ws.malformed && !_ws.lua.error",
                "wiapa.beacon.asn",
                "wiapa.net.timestamp",
                "wiapa.link.slot",
                "wiapa.app.stamp");

        assertThat(rows)
                .containsExactlyElementsOf(Cli.run("decode", open, "--json").succeeded().json().stream()
                        .filter(frame -> List.of("data", "beacon")
                                .contains(frame.at("/link/type").asText()))
                        .map(frame -> String.join(
                                "\t",
                                frame.at("/link/cluster").isMissingNode()
                                        ? ""
                                        : frame.at("/link/asn").asText(),
                                frame.at("/network/timestamp").asText(),
                                String.join(",", frame.at("/link/command").findValuesAsText("slot")),
                                String.join(",", frame.at("/application").findValuesAsText("stamp"))))
                        .toList());
    }

    private static List<JsonNode> ofType(List<JsonNode> frames, String type) {
        return frames.stream()
                .filter(frame -> frame.at("/link/type").asText().equals(type))
                .toList();
    }
}
