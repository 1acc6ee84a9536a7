package org.fieldwave.cli.receive;

import static org.assertj.core.api.Assertions.assertThat;
import static org.fieldwave.cli.Traffic.column;
import static org.fieldwave.cli.Traffic.decoded;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.fieldwave.cli.Cli;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Other people's recordings and captures, with tshark as the judge of what we write. */
class RealMaterialTest {
    @TempDir
    Path dir;

    @Test
    void findsAll155FramesRecordedOverTheAir() throws Exception {
        Path folder = Cli.shared("real/zigbee-iq");
        List<Path> files = new ArrayList<>();
        List<String> expected = new ArrayList<>();
        for (var entry : Cli.parseJson(Files.readString(folder.resolve("index.json")))
                .get("files")
                .properties()) {
            files.add(folder.resolve(entry.getKey()));
            entry.getValue().forEach(psdu -> expected.add(files.getLast() + " " + psdu.asText()));
        }

        List<JsonNode> frames =
                Cli.run("decode", "--rate", "4M", "--json", files).succeeded().json();

        assertThat(frames)
                .map(frame ->
                        frame.get("file").asText() + " " + frame.get("psdu").asText())
                .hasSize(155)
                .isEqualTo(expected);
    }

    @Test
    void tsharkReadsThe30FramesOfAnotherTransmitter() throws Exception {
        Path recording = Cli.shared("vectors/oqpsk/gr-ieee802-15-4-4msps.ci16");
        Path pcapng = dir.resolve("out.pcapng");

        assertThat(decoded(recording, "--rate", "4M", "--center", "2425M", "-o", pcapng))
                .hasSize(30)
                .isEqualTo(Files.readAllLines(Cli.shared("vectors/oqpsk/gr-ieee802-15-4-4msps.frames.txt")));
        assertThat(tsharkFields(pcapng, "wpan-tap.ch_num", "wpan.fcs_ok"))
                .hasSize(30)
                .allMatch(row -> row.matches("15\t(1|True)"));
    }

    @ParameterizedTest
    @CsvSource({
        "whart_dust_ch11_2nodes.pcap, 2774, 0",
        "whart_dust_ch11_a.pcapng, 446, 0",
        "zigbee_hue_association.pcap, 348, 0",
        "zigbee_control4.pcap, 377, 30"
    })
    void readsPacketCapturesAndWritesThemAgain(String name, int good, int bad) throws Exception {
        Path capture = Cli.shared("real/packets/" + name);
        Path copy = dir.resolve("copy.pcapng");
        Path summary = dir.resolve("summary.json");

        assertThat(decoded(capture, "--summary", summary)).hasSize(good);
        assertThat(Cli.parseJson(Files.readString(summary)).get("frames_bad").asInt())
                .isEqualTo(bad);

        List<JsonNode> all = Cli.run("decode", capture, "--bad", "--json", "-o", copy)
                .succeeded()
                .json();
        List<JsonNode> again =
                Cli.run("decode", copy, "--bad", "--json").succeeded().json();
        for (String field : List.of("psdu", "channel", "utc", "fcs_ok")) {
            assertThat(column(again, field)).hasSize(good + bad).isEqualTo(column(all, field));
        }
    }

    @Test
    void aCaptureWithUselessTimeStampsSurvivesTheTripThroughSamples() {
        Path capture = Cli.shared("real/packets/zigbee_control4.pcap");
        Path recording = dir.resolve("control4.sigmf-meta");

        assertThat(Cli.run("encode", capture, "-o", recording).succeeded().err())
                .contains("delayed", "wrong FCS, sent as they are: 30");
        assertThat(decoded(recording)).isEqualTo(decoded(capture));
    }

    @Test
    void anEthernetCaptureIsRefusedByName() {
        Cli.run("decode", Cli.shared("real/packets/hartip_gateway.pcap")).refused("hartip_gateway.pcap", "Ethernet");
    }

    static List<String> tsharkFields(Path capture, String... fields) throws Exception {
        List<List<String>> flags =
                List.of(fields).stream().map(field -> List.of("-e", field)).toList();
        return Cli.tool("tshark", "-n", "-r", capture, "-T", "fields", flags)
                .lines()
                .toList();
    }
}
