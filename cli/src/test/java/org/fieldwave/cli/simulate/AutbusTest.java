package org.fieldwave.cli.simulate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.fieldwave.cli.Cli;
import org.fieldwave.cli.Shell;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A simulated bus, as {@code decode}, Wireshark and the machine's own IP stack see it. */
class AutbusTest {
    @TempDir
    Path folder;

    private static List<String> dlpdusOf(List<JsonNode> lines) {
        return lines.stream().map(line -> line.get("dlpdu").asText()).toList();
    }

    private static List<JsonNode> decode(Path file) {
        return Cli.run("decode", file, "--phy", "autbus", "--json", "--bad")
                .succeeded()
                .json();
    }

    @Test
    void theLineFormsThroughTheModemsAndItsRecordingDecodesToWhatWasSent() throws IOException {
        Path sent = folder.resolve("sent.pcapng");
        Path recording = folder.resolve("bus.sigmf-meta");
        Path summaryFile = folder.resolve("summary.json");

        Cli.run(
                        "simulate",
                        "autbus-line",
                        "--medium",
                        "iq",
                        "--duration",
                        "110ms",
                        "-o",
                        sent,
                        "--record",
                        recording,
                        "--summary",
                        summaryFile)
                .succeeded();

        JsonNode summary = Cli.parseJson(Files.readString(summaryFile));
        assertThat(summary.get("joined").asInt()).isEqualTo(8);
        assertThat(summary.get("delivered").asInt())
                .isGreaterThan(7)
                .isEqualTo(summary.get("sent").asInt());
        assertThat(summary.get("sync_error_ns").asInt()).isLessThan(100);
        List<JsonNode> heard = decode(recording);
        assertThat(dlpdusOf(heard)).containsExactlyInAnyOrderElementsOf(dlpdusOf(decode(sent)));
        assertThat(heard.stream().map(line -> line.get("sample").asLong()).toList())
                .isSorted();
        assertThat(heard)
                .anyMatch(
                        line -> line.at("/application/operation").asText().equals("cyclic") && line.has("channel_id"));
    }

    @Test
    void encodedDlpdusDecodeAgain() throws IOException {
        Path sent = folder.resolve("sent.pcapng");
        Path recording = folder.resolve("again.sigmf-meta");
        Cli.run("simulate", "autbus-line", "--duration", "200ms", "-o", sent).succeeded();
        List<JsonNode> lines = decode(sent);
        Path list = Files.write(
                folder.resolve("list.jsonl"),
                lines.stream().map(JsonNode::toString).toList());

        for (Path input : List.of(sent, list)) {
            Cli.run("encode", input, "--phy", "autbus", "--mode", "B1", "-o", recording)
                    .succeeded();

            assertThat(dlpdusOf(decode(recording))).isEqualTo(dlpdusOf(lines));
        }
    }

    @Test
    void wiresharkReadsTheFieldsThatDecodeShowsAndTheEthernetInside() throws IOException, InterruptedException {
        Path sent = folder.resolve("sent.pcapng");
        Path scenario = Files.writeString(
                folder.resolve("more.toml"),
                Cli.run("simulate", "autbus-line", "--print").succeeded().out() + """
                [[autbus.traffic]]
                from = "tn2"
                to = "tn7"
                service = "ethernet"
                octets = 1500
                period = "200ms"
                [[event]]
                at = "0.2s"
                action = "query"
                node = "tn1"
                [[event]]
                at = "0.3s"
                action = "release"
                node = "tn2"
                """);
        Cli.run("simulate", scenario, "--duration", "500ms", "-o", sent).succeeded();
        List<String> fields = List.of(
                "length",
                "destination",
                "source",
                "frame_id",
                "cycle_frames",
                "period_symbols",
                "first_symbol",
                "symbols_2",
                "uses",
                "wanted_uses",
                "delay_ns",
                "nanoseconds",
                "channel_count");

        List<String> rows = Cli.dissected(
                "autbus",
                sent,
                "!_ws.malformed && !_ws.lua.error && !_ws.expert",
                Stream.concat(fields.stream().map("autbus."::concat), Stream.of("eth.type"))
                        .toArray(String[]::new));

        assertThat(rows)
                .anyMatch(row -> row.endsWith("0x88b5"))
                .containsExactlyElementsOf(decode(sent).stream()
                        .map(line -> fields.stream()
                                        .map(field -> line.at("/link/" + field).asText() + "\t")
                                        .collect(Collectors.joining())
                                + (line.has("network")
                                        ? "0x" + line.at("/network/ethertype").asText()
                                        : ""))
                        .toList());
    }

    @Test
    void pingAndTcpCrossTheBusBetweenTwoNamespaces() throws IOException, InterruptedException {
        Shell shell = new Shell(folder);
        String missing = shell.run(0, """
                for tool in unshare nsenter ip ping socat; do command -v $tool >/dev/null || echo "$tool is not installed"; done
                unshare -rn ip tuntap add probe mode tap 2>&1 || echo "no privilege to make a TAP device in a network namespace"
                """);
        assumeTrue(missing.isEmpty(), missing);

        String report = shell.run(0, "'" + Cli.ROOT.resolve("scripts/autbus-ip-check") + "' fieldwave");

        assertThat(report)
                .contains(
                        "192.0.2.2: ping answered, 10000000 octets arrived intact",
                        "2001:db8::2: ping answered, 10000000 octets arrived intact");
    }
}
