package org.fieldwave.cli.analysis;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.fieldwave.cli.Cli;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WirelessHartDecodeTest {
    private static final String JOIN_KEY = "41424344414243444142434441424344";
    private static final String NETWORK_KEY = "c1f7515ea26b1b46300eb41f80a65355";
    private static final String SESSION_KEY = "98bcf797c5753332ef33fc56aa101697";

    @TempDir
    private Path folder;

    private static Path twoJoins() {
        return Cli.shared("real/packets/whart_dust_ch11_2nodes.pcap");
    }

    private static Map<String, Long> count(List<JsonNode> frames, String pointer) {
        return frames.stream()
                .map(frame -> frame.at(pointer).asText())
                .filter(text -> !text.isEmpty())
                .collect(Collectors.groupingBy(text -> text, Collectors.counting()));
    }

    private static List<JsonNode> decode(Object... args) {
        return Cli.run("decode", "--json", List.of(args)).succeeded().json();
    }

    @Test
    void opensEverythingFromTheJoinKeyAlone() throws IOException {
        List<JsonNode> frames = decode(twoJoins(), "--join-key", JOIN_KEY);

        assertThat(count(frames, "/protocol")).isEqualTo(Map.of("wirelesshart", 2774L));
        assertThat(count(frames, "/link/mic")).isEqualTo(Map.of("ok", 2774L));
        assertThat(count(frames, "/network/mic")).isEqualTo(Map.of("ok", 79L));
        assertThat(frames.get(359).at("/application/commands/2/fields").toString())
                .isEqualTo("{\"superframe\":1,\"slot\":145,\"channel_offset\":1,\"neighbour\":\"0001\","
                        + "\"link_options\":[\"receive\"],\"link_type\":\"broadcast\"}");
    }

    @Test
    void givesTheSameAfterATripThroughSamplesWithTheSilencesCut() {
        Path recording = folder.resolve("air.sigmf-meta");
        Cli.run("encode", twoJoins(), "-o", recording, "--max-gap", "1ms", "--format", "ci8")
                .succeeded();

        List<JsonNode> heard = decode(recording, "--join-key", JOIN_KEY);

        assertThat(heard.stream().map(WirelessHartDecodeTest::layers))
                .containsExactlyElementsOf(decode(twoJoins(), "--join-key", JOIN_KEY).stream()
                        .map(WirelessHartDecodeTest::layers)
                        .toList());
    }

    private Cli.Result decodeSilence(Object... flags) throws IOException {
        return Cli.run("decode", Files.write(folder.resolve("silence.ci8"), new byte[64]), "--rate=4M", List.of(flags));
    }

    private static String layers(JsonNode frame) {
        return frame.path("link") + " " + frame.path("network") + " " + frame.path("application");
    }

    @Test
    void tellsTheSlotOfFramesWhoseKeyItLacks() throws IOException {
        List<JsonNode> frames = decode(Cli.shared("real/packets/whart_dust_ch11_a.pcapng"), "--join-key", JOIN_KEY);

        assertThat(count(frames, "/link/mic")).isEqualTo(Map.of("ok", 438L, "no-key", 8L));
        assertThat(decode(twoJoins()).stream().map(frame -> frame.at("/link/asn")))
                .containsExactlyElementsOf(decode(twoJoins(), "--join-key", JOIN_KEY).stream()
                        .map(frame -> frame.at("/link/asn"))
                        .toList());
    }

    @Test
    void followsASimulatedNetworkDownToItsSubDevicesValues() {
        Path pcapng = folder.resolve("network.pcapng");
        Cli.run("simulate", "wirelesshart-services", "--duration", "40s", "-o", pcapng)
                .succeeded();

        List<JsonNode> frames = decode(pcapng, "--join-key", "00112233445566778899aabbccddeeff");

        assertThat(count(frames, "/link/mic")).isEqualTo(Map.of("ok", (long) frames.size()));
        assertThat(count(frames, "/network/mic")).containsOnlyKeys("ok");
        assertThat(count(frames, "/application/commands/0/fields/variables/0/units"))
                .containsKey("degC");
        assertThat(count(frames, "/application/commands/0/commands/0/fields/variables/0/units"))
                .containsKey("%");
    }

    @Test
    void aWrongJoinKeyOpensNothing() {
        List<JsonNode> frames = decode(twoJoins(), "--join-key", NETWORK_KEY);

        assertThat(count(frames, "/network/mic")).containsOnlyKeys("bad", "no-key");
        assertThat(frames).noneMatch(frame -> frame.has("application"));
    }

    @Test
    void keysAppearOnlyWhenAskedFor() throws IOException {
        Path pcapng = folder.resolve("out.pcapng");
        Path summary = folder.resolve("summary.json");
        List<Object> command = List.of(
                "decode",
                twoJoins(),
                "--json",
                "--networks",
                "-o",
                pcapng,
                "--summary",
                summary,
                "--join-key",
                JOIN_KEY);

        Cli.Result hidden = Cli.run(command).succeeded();
        assertThat(hidden.out()
                        + hidden.err()
                        + Files.readString(summary)
                        + Files.readString(pcapng, StandardCharsets.ISO_8859_1))
                .doesNotContain(JOIN_KEY, NETWORK_KEY, SESSION_KEY);

        Cli.Result shown = Cli.run(command, "--show-keys").succeeded();
        assertThat(shown.out()).contains(NETWORK_KEY, SESSION_KEY);
        assertThat(shown.err()).contains(JOIN_KEY, NETWORK_KEY, SESSION_KEY);
    }

    @Test
    void reportsTopologyAndSchedule() {
        String summary = Cli.run("decode", twoJoins(), "--quiet", "--summary", "-", "--join-key", JOIN_KEY)
                .succeeded()
                .out();

        JsonNode network = Cli.parseJson(summary).at("/networks/wirelesshart/networks/0");
        assertThat(network.get("devices").findValuesAsText("address")).containsExactly("0001", "0002", "0005");
        JsonNode device = network.at("/devices/1");
        assertThat(device.get("eui64").asText()).isEqualTo("00170d000032d368");
        assertThat(device.get("superframes").findValuesAsText("slots")).containsExactly("1024", "256", "128");
        assertThat(device.get("links")).hasSize(10);
        assertThat(network.get("paths").findValuesAsText("src")).contains("0001", "0002", "0005");
    }

    @Test
    void readsARunningNetworkFromItsNetworkAndSessionKeys() throws IOException {
        String text = "\uFEFFversion = 1\r\nNetwork = '" + NETWORK_KEY + "'\r\nsession = [\"" + SESSION_KEY
                + "\"] # device 2\r\n";
        Path keys = Files.writeString(folder.resolve("keys.toml"), text, StandardCharsets.UTF_16LE);

        List<JsonNode> frames = decode(twoJoins(), "--keys", keys);

        assertThat(count(frames, "/link/mic")).isEqualTo(Map.of("ok", 2774L));
        assertThat(frames.get(359).at("/network/mic").asText()).isEqualTo("ok");
        assertThat(frames.get(254).at("/network/mic").asText()).isEqualTo("no-key");
        Cli.run("decode", twoJoins(), "--keys", keys, "--summary", keys).refused("would overwrite");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "version = 2|line 1: this release reads only version = 1",
                "join = " + JOIN_KEY + "aa|line 1: not valid TOML",
                "join = ['" + JOIN_KEY + "0']|line 1: a key is 32 hex digits, and this one has 33",
                "a" + JOIN_KEY + " = 1|line 1: unknown name",
                "version = 1|holds 0 keys"
            })
    void refusesABadKeyFileWithoutQuotingIt(String text, String expected) throws IOException {
        Path keys = Files.writeString(folder.resolve("keys.toml"), text);

        Cli.Result result = decodeSilence("--keys", keys);

        result.refused(expected);
        assertThat(result.err()).doesNotContain("41424344");
    }

    @Test
    void refusesABadJoinKeyWithoutQuotingIt() throws IOException {
        Cli.Result result = decodeSilence("--join-key", JOIN_KEY + "1");

        result.refused("--join-key", "32 hex digits");
        assertThat(result.err()).doesNotContain(JOIN_KEY);
    }

    @Test
    void wiresharkShowsTheFramesAndWhatWasDecoded() throws IOException, InterruptedException {
        Path pcapng = folder.resolve("out.pcapng");
        List<JsonNode> frames = decode(twoJoins(), "--join-key", JOIN_KEY, "-o", pcapng);

        List<String> rows = Cli.dissected(
                "wirelesshart",
                pcapng,
                "wirelesshart && !_ws.malformed && !_ws.lua.error",
                "wpan-tap.asn",
                "fieldwave.link.mic",
                "wirelesshart.net.ttl",
                "fieldwave.command");

        assertThat(rows)
                .containsExactlyElementsOf(frames.stream()
                        .map(frame -> String.join(
                                "\t",
                                frame.at("/link/asn").asText(),
                                "ok",
                                frame.at("/network/ttl").asText(),
                                String.join(
                                        ",", frame.at("/application/commands").findValuesAsText("number"))))
                        .toList());
    }

    @Test
    void wiresharkTellsOtherSniffersWirelessHartFromZigbee() throws IOException, InterruptedException {
        assertThat(Cli.dissected("wirelesshart", twoJoins(), "wirelesshart", "frame.number"))
                .hasSize(2774);
        assertThat(Cli.dissected(
                        "wirelesshart",
                        Cli.shared("real/packets/zigbee_control4.pcap"),
                        "wirelesshart",
                        "frame.number"))
                .isEmpty();
    }
}
