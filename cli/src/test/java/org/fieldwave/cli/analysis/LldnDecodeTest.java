package org.fieldwave.cli.analysis;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.fieldwave.cli.Cli;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LldnDecodeTest {
    @TempDir
    Path folder;

    private Path simulated() {
        Path pcapng = folder.resolve("cell.pcapng");
        Cli.run("simulate", "lldn-cell", "--duration", "1.2s", "-o", pcapng).succeeded();
        return pcapng;
    }

    /** Frames without their FCS, through the modem. */
    private Path recordingOf(String... psdus) throws IOException {
        Path recording = folder.resolve("frames.sigmf-meta");
        Cli.run("encode", Files.write(folder.resolve("frames.txt"), List.of(psdus)), "--add-fcs", "-o", recording)
                .succeeded();
        return recording;
    }

    @Test
    void everyValueIsGivenToItsDeviceByItsSlotOrAddress() {
        List<JsonNode> frames =
                Cli.run("decode", simulated(), "--json").succeeded().json();

        assertThat(frames)
                .allMatch(frame -> frame.path("protocol").asText().equals("lldn")
                        && !frame.path("link").has("malformed"));
        List<JsonNode> data = frames.stream()
                .filter(frame -> frame.at("/link/type").asText().equals("data"))
                .toList();
        assertThat(data).allMatch(frame -> frame.has("application"));
        assertThat(data.stream().map(frame -> frame.at("/link/addressing").asText()))
                .containsOnly("slot", "short");
        assertThat(data)
                .anyMatch(frame -> frame.at("/link/dst").asText().equals("0013")
                        && frame.path("application").has("setpoint"));
        List<Integer> ramp = data.stream()
                .filter(frame -> frame.at("/link/src").asText().equals("0003"))
                .map(frame -> frame.at("/application/reading").asInt())
                .toList();
        assertThat(ramp)
                .hasSizeGreaterThan(10)
                .isEqualTo(IntStream.range(0, ramp.size()).boxed().toList());
    }

    @Test
    void wiresharkReadsWhatWeRead() throws IOException, InterruptedException {
        Path pcapng = simulated();
        List<JsonNode> frames = Cli.run("decode", pcapng, "--json").succeeded().json();

        assertThat(tshark(
                        pcapng,
                        false,
                        "lldn.heard_on",
                        "lldn.type",
                        "lldn.mode",
                        "lldn.acknowledged_slot",
                        "lldn.period_us"))
                .isEqualTo(frames.stream()
                        .map(frame -> String.join(
                                "\t",
                                frame.path("channel").asText(),
                                frame.at("/link/type").asText(),
                                frame.at("/link/mode").asText(),
                                frame.at("/link/acknowledged_slots").toString().replaceAll("[\\[\\]]", ""),
                                frame.at("/link/command/superframe/period_us").asText()))
                        .toList());
    }

    @Test
    void theDissectorLeavesZigbeeToWireshark() throws IOException, InterruptedException {
        Path zigbee = Cli.shared("real/packets/zigbee_control4.pcap");

        assertThat(tshark(zigbee, false, "_ws.col.Info"))
                .isEqualTo(
                        Cli.tool("tshark", "-r", zigbee, "-Y", "!_ws.malformed", "-T", "fields", "-e", "_ws.col.Info")
                                .lines()
                                .toList());
    }

    @Test
    void theNumberingOf2012IsReadOnRequest() throws IOException, InterruptedException {
        Path recording =
                recordingOf("04480102031405", "0c072064010203", "44aabb", "c40d0102", "8402010f", "4c0905aabbccdd");
        Path pcapng = folder.resolve("2012.pcapng");

        List<JsonNode> frames = Cli.run("decode", recording, "--lldn-2012", "--json", "-o", pcapng)
                .succeeded()
                .json();

        assertThat(frames).allMatch(frame -> frame.path("protocol").asText().equals("lldn"));
        assertThat(frames.get(0).path("link")).isEqualTo(Cli.parseJson("""
                {"type": "beacon", "version": 0, "ack_request": false, "mode": "online", "direction": "downlink",
                 "management_base_slots": 2, "coordinator": 1, "configuration_sequence": 2, "slot_octets": 3,
                 "base_slots": 20, "group_ack": "05"}"""));
        assertThat(frames.get(1).at("/link/mode").asText()).isEqualTo("discovery");
        assertThat(frames.get(2).at("/link/payload").asText()).isEqualTo("aabb");
        assertThat(frames.get(3).at("/link/command/name").asText()).isEqualTo("discover-response");
        assertThat(frames.get(4).at("/link/group_ack").asText()).isEqualTo("0f");
        assertThat(frames.get(5).at("/link/mic").asText()).isEqualTo("no-key");
        assertThat(tshark(pcapng, true, "lldn.type", "lldn.base_slots", "lldn.sequence"))
                .containsExactly("beacon\t20\t", "beacon\t\t7", "data\t\t", "command\t\t", "ack\t\t", "data\t\t9");
    }

    @Test
    void aMalformedFrameIsLldnOnlyAmongItsBeacons() throws IOException {
        List<JsonNode> frames = Cli.run("decode", recordingOf("8477", "0401", "8477"), "--json")
                .succeeded()
                .json();

        assertThat(frames).map(frame -> frame.path("protocol").asText()).containsExactly("ieee802154", "lldn", "lldn");
        assertThat(frames.getLast().at("/link/malformed").asBoolean()).isTrue();
    }

    private static List<String> tshark(Path capture, boolean of2012, String... fields)
            throws IOException, InterruptedException {
        return Cli.dissected(
                "lldn", List.of("-o", "lldn.of_2012:" + of2012), capture, "!_ws.malformed && !_ws.lua.error", fields);
    }
}
