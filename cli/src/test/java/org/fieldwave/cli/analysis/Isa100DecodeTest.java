package org.fieldwave.cli.analysis;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.fieldwave.cli.Cli;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class Isa100DecodeTest {
    private static final String JOIN_KEY = "00112233445566778899aabbccddeeff";

    @TempDir
    private static Path folder;

    private static Path capture;
    private static List<JsonNode> frames;

    @BeforeAll
    static void simulate() {
        capture = folder.resolve("chain.pcapng");
        Cli.run("simulate", "isa100-chain", "--duration", "50s", "-o", capture).succeeded();
        frames = decode(capture, "--join-key", JOIN_KEY);
    }

    private static List<JsonNode> decode(Object... args) {
        return Cli.run("decode", "--json", List.of(args)).succeeded().json();
    }

    private static List<String> values(List<JsonNode> list, String pointer) {
        return list.stream()
                .map(frame -> frame.at(pointer).asText())
                .filter(text -> !text.isEmpty())
                .distinct()
                .toList();
    }

    @Test
    void opensEverythingFromTheJoinKeyAndShowsNoKey() {
        assertThat(values(frames, "/protocol")).containsExactly("isa100");
        assertThat(values(frames.subList(frames.size() / 4, frames.size()), "/link/mic"))
                .containsExactly("ok");
        assertThat(values(frames, "/transport/mic")).containsExactly("ok");
        assertThat(values(frames, "/application/messages/0/name"))
                .contains(
                        "proxy-security",
                        "proxy-join",
                        "confirmation",
                        "superframe",
                        "description",
                        "publication",
                        "setpoint");
        assertThat(frames.stream().flatMap(frame -> frame.path("application").findValuesAsText("key").stream()))
                .containsOnly("(hidden)");
    }

    @Test
    void readsOnlyWhatIsInClearUnderTheWrongKey() {
        List<JsonNode> closed = decode(capture, "--join-key", JOIN_KEY.replace('0', '7'));

        assertThat(values(closed, "/transport/mic")).containsExactly("no-key");
        assertThat(values(closed, "/application/messages/0/mic")).containsExactly("bad");
        assertThat(values(closed, "/network/contract")).containsExactlyInAnyOrder("1", "2");
    }

    @Test
    void readsARecordingThatStartsMidRun() throws IOException, InterruptedException {
        Path late = folder.resolve("late.pcapng");
        Cli.tool("tshark", "-r", capture, "-Y", "frame.time_relative > 20", "-w", late);
        Path summary = folder.resolve("summary.json");
        Cli.run("decode", capture, "--quiet", "--join-key", JOIN_KEY, "--show-keys", "--summary", summary)
                .succeeded();
        JsonNode learnt = Cli.parseJson(Files.readString(summary));
        String keys =
                "network = " + learnt.findValue("network_keys") + "\nsession = " + learnt.findValue("session_keys");

        List<JsonNode> bare = decode(late);
        List<JsonNode> opened = decode(late, "--keys", Files.writeString(folder.resolve("keys.txt"), keys));

        assertThat(values(bare, "/protocol")).containsExactly("isa100");
        assertThat(values(bare, "/link/mic")).containsExactly("no-key");
        assertThat(values(bare, "/transport/dst_port")).contains("61618");
        assertThat(values(opened, "/link/mic")).contains("ok").doesNotContain("bad");
        assertThat(values(opened, "/application/messages/0/name")).contains("publication");
    }

    @Test
    void wiresharkReadsTheSameFields() throws IOException, InterruptedException {
        assertThat(Cli.dissected(
                        "isa100",
                        capture,
                        "isa100 && !_ws.malformed && !_ws.lua.error",
                        "isa100.adv.seconds",
                        "isa100.route.priority",
                        "isa100.key_id"))
                .containsExactlyElementsOf(frames.stream()
                        .map(frame -> Stream.of("/link/advertisement/tai_s", "/link/route/priority", "/link/key_id")
                                .map(pointer -> frame.at(pointer).asText())
                                .collect(Collectors.joining("\t")))
                        .toList());
    }

    @Test
    void followsProvisioningWithoutAKeyAndShowsTheJoinKeyOnlyOnRequest() throws IOException, InterruptedException {
        Path file = folder.resolve("provisioning.pcapng");
        Path commented = folder.resolve("commented.pcapng");
        Cli.run("simulate", "isa100-provisioning", "--duration", "40s", "-o", file)
                .succeeded();
        List<JsonNode> opened = decode(file);
        Cli.run("decode", file, "-o", commented).succeeded();

        assertThat(values(opened, "/application/messages/1/name")).contains("target-join-key");
        assertThat(values(opened, "/application/messages/0/name")).contains("publication");
        assertThat(opened.toString()).doesNotContain(JOIN_KEY);
        assertThat(Files.readString(commented, StandardCharsets.ISO_8859_1))
                .contains("target-join-key")
                .doesNotContain(JOIN_KEY);
        assertThat(values(decode(file, "--show-keys"), "/application/messages/1/value/key"))
                .contains(JOIN_KEY);
        assertThat(Cli.dissected("isa100", file, "isa100.provisioning && !_ws.lua.error", "frame.number"))
                .isNotEmpty()
                .hasSize((int) opened.stream()
                        .filter(frame -> frame.at("/link/provisioning").asBoolean())
                        .count());
    }

    @ParameterizedTest
    @ValueSource(strings = {"zigbee_control4.pcap", "zigbee_hue_association.pcap", "whart_dust_ch11_a.pcapng"})
    void claimsNoFrameOfAnotherProtocol(String name) throws IOException, InterruptedException {
        Path other = Cli.shared("real/packets/" + name);

        assertThat(values(decode(other, "--protocol", "isa100"), "/protocol"))
                .isNotEmpty()
                .doesNotContain("isa100");
        assertThat(Cli.dissected("isa100", other, "isa100", "frame.number")).isEmpty();
    }
}
