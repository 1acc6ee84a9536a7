package org.fieldwave.cli.analysis;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import org.fieldwave.cli.Cli;
import org.fieldwave.runtime.sim.Scenario;
import org.fieldwave.runtime.sim.Simulation;
import org.fieldwave.runtime.sim.world.RunOptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Four industrial networks and real Zigbee traffic, in one band at once. */
class MixedBandTest {
    private static final String PLAIN = "ieee802154";
    private static final List<String> ZIGBEE =
            List.of("real/packets/zigbee_hue_association.pcap", "real/packets/zigbee_control4.pcap");

    /** Long silences are cut to this, so that a short recording holds joins and values of the slower networks too. */
    private static final double LONGEST_GAP_SECONDS = 0.002;

    private static final double RECORDING_SECONDS = 0.5;
    private static final double OCTET_SECONDS = 32e-6;

    private record Sent(double time, int channel, String psdu, String protocol) {
        double endTime() {
            return time + (6 + psdu.length() / 2.0) * OCTET_SECONDS;
        }
    }

    @TempDir
    Path folder;

    @Test
    void eachFrameOfAWideRecordingGetsItsNetworksProtocol() throws IOException {
        List<Sent> sent = new ArrayList<>();
        sent.addAll(condensed(simulated("wirelesshart-small", "wirelesshart", 60)));
        sent.addAll(condensed(simulated("isa100-chain", "isa100", 60)));
        sent.addAll(condensed(simulated("wiapa-small", "wiapa", 20)));
        sent.addAll(condensed(simulated("lldn-cell", "lldn", 1)));
        sent.addAll(condensed(captured(ZIGBEE.getFirst(), 11)));
        sent.addAll(condensed(captured(ZIGBEE.getLast(), 25)));
        sent.sort(Comparator.comparingDouble(Sent::time));
        Path list = Files.write(
                folder.resolve("frames.json"),
                sent.stream()
                        .map(frame -> String.format(
                                Locale.ROOT,
                                "{\"time\": %.6f, \"channel\": %d, \"psdu\": \"%s\"}",
                                frame.time,
                                frame.channel,
                                frame.psdu))
                        .toList());
        Path recording = folder.resolve("band.sigmf-meta");
        Cli.run("encode", list, "--rate", "80M", "--center", "2442.5M", "--format", "ci8", "-o", recording)
                .succeeded();

        List<JsonNode> frames =
                Cli.run("decode", recording, "--json").succeeded().json();

        assertThat(sent.stream().map(Sent::protocol)).containsOnly("wirelesshart", "isa100", "wiapa", "lldn", PLAIN);
        assertThat(frames.stream()
                        .map(frame ->
                                frame.path("channel") + " " + frame.path("psdu").asText() + " "
                                        + frame.path("protocol").asText()))
                .containsExactlyInAnyOrderElementsOf(sent.stream()
                        .map(frame -> frame.channel + " " + frame.psdu + " " + frame.protocol)
                        .toList());
    }

    @Test
    void noFrameOfTheZigbeeCapturesIsCalledIndustrialEvenIfDamaged() {
        for (String capture : ZIGBEE) {
            assertThat(Cli.run("decode", Cli.shared(capture), "--bad", "--json")
                            .succeeded()
                            .json())
                    .isNotEmpty()
                    .allMatch(frame -> frame.path("protocol").asText().equals(PLAIN));
        }
    }

    private static List<Sent> simulated(String scenario, String protocol, int seconds) throws IOException {
        List<Sent> sent = new ArrayList<>();
        RunOptions options = new RunOptions()
                .duration(Duration.ofSeconds(seconds))
                .frames(frame -> sent.add(new Sent(
                        frame.startNs() / 1e9,
                        frame.channel(),
                        HexFormat.of().formatHex(frame.toByteArray()),
                        protocol)));
        new Simulation(Scenario.builtIn(scenario), options).run();
        return sent;
    }

    private static List<Sent> captured(String capture, int channel) {
        return Cli.run("decode", Cli.shared(capture), "--json").succeeded().json().stream()
                .map(frame -> new Sent(
                        frame.path("time").asDouble(),
                        channel,
                        frame.path("psdu").asText(),
                        PLAIN))
                .toList();
    }

    /** As many as fit the recording, from its start. */
    private static List<Sent> condensed(List<Sent> frames) {
        List<Sent> kept = new ArrayList<>();
        double cut = 0;
        double end = 0;
        for (Sent frame : frames) {
            cut = Math.max(cut, frame.time - end - LONGEST_GAP_SECONDS);
            Sent moved = new Sent(frame.time - cut, frame.channel, frame.psdu, frame.protocol);
            end = Math.max(end, moved.endTime());
            if (moved.time >= 0 && end < RECORDING_SECONDS) {
                kept.add(moved);
            }
        }
        return kept;
    }
}
