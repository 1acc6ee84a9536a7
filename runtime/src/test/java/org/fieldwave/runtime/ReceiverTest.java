package org.fieldwave.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.fieldwave.dsp.InputException;
import org.fieldwave.dsp.SampleFormat;
import org.fieldwave.runtime.sim.Scenario;
import org.fieldwave.runtime.sim.Simulation;
import org.fieldwave.runtime.sim.world.RunOptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReceiverTest {
    private static final Path ROOT = Path.of(System.getProperty("fieldwave.root"));
    private static final byte[] ACK = HexFormat.of().parseHex("02007a6569");
    private static final byte[] SPOILT = HexFormat.of().parseHex("02007a0000");

    @TempDir
    Path dir;

    @Test
    void hearsWhatTheTransmitterWrote() throws IOException {
        Path file = dir.resolve("raw.bin");
        new Transmitter()
                .add(ACK, 16, Duration.ofMillis(3))
                .add(ACK, 15, Duration.ofMillis(1))
                .add(SPOILT, 15, Duration.ofMillis(2))
                .format(SampleFormat.CI8)
                .rateHz(16e6)
                .centerHz(2427e6)
                .noise(25, 1)
                .write(file);
        Receiver receiver = new Receiver()
                .format(SampleFormat.CI8)
                .rateHz(16e6)
                .centerHz(2427e6)
                .threads(1);

        List<ReceivedFrame> frames = receiver.read(file);

        assertThat(frames).map(frame -> frame.channel().orElseThrow()).containsExactly(15, 16);
        ReceivedFrame first = frames.getFirst();
        first.psdu()[0] = 0;
        assertThat(first.psdu()).isEqualTo(ACK);
        assertThat(first.sample().orElseThrow()).isBetween(15_996L, 16_004L);
        assertThat(first.time()).isCloseTo(Duration.ofMillis(1), Duration.ofNanos(250));
        assertThat(first.date()).isEmpty();
        assertThat(first.protocol()).isEqualTo("ieee802154");
        assertThat(first.field("link.type")).contains("ack");
        assertThat(receiver.badFrames(true).channels(15).read(file))
                .map(ReceivedFrame::fcsOk)
                .containsExactly(true, false);
        assertThat(receiver.range(20_000, 20_000).read(file))
                .map(ReceivedFrame::fcsOk)
                .containsExactly(false);
    }

    @Test
    void warnsOfAFileThatIsCutOffAndStillReadsIt() throws IOException {
        Path file = dir.resolve("cut.ci16");
        new Transmitter().add(ACK, 15, Duration.ofMillis(1)).write(file);
        Files.write(file, new byte[1], StandardOpenOption.APPEND);
        List<String> warnings = new ArrayList<>();

        assertThat(new Receiver().rateHz(4e6).onWarning(warnings::add).read(file))
                .hasSize(1);
        assertThat(warnings).singleElement().asString().contains("cut.ci16");
    }

    @Test
    void opensASimulatedNetworkWithItsJoinKey() throws IOException {
        Path capture = dir.resolve("network.pcapng");
        RunOptions options = new RunOptions().duration(Duration.ofSeconds(15)).packetFile(capture);
        Simulation simulation = new Simulation(Scenario.builtIn("wirelesshart-small"), options);
        simulation.run();
        Path keyFile = Files.write(dir.resolve("join.keys"), simulation.joinKeys());

        assertThat(networkMics(new Receiver(), capture)).containsOnly("no-key");
        assertThat(networkMics(new Receiver().keys(keyFile), capture)).contains("ok");
        assertThat(networkMics(new Receiver().joinKey(simulation.joinKeys().getFirst()), capture))
                .contains("ok");
    }

    private static List<String> networkMics(Receiver receiver, Path capture) throws IOException {
        return receiver.read(capture).stream()
                .flatMap(frame -> frame.field("network.mic").stream())
                .toList();
    }

    @Test
    void aFileThatCannotBeReadIsAnInputException() {
        assertThatThrownBy(() -> new Receiver().read(dir.resolve("missing.sigmf-meta")))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("missing.sigmf-meta");
    }

    @Test
    void theManualsExampleCompilesAndRuns() throws Exception {
        String out = ManualExample.run(
                "library.md",
                dir,
                ROOT.resolve("captures/samples/demo.sigmf-meta").toString());

        assertThat(out.lines().filter(line -> line.startsWith("channel "))).hasSize(14);
    }

    @Test
    void theManualsStageExampleCompilesAndRuns() throws Exception {
        String out = ManualExample.run(
                "library.md#A stage of your own",
                dir,
                ROOT.resolve("captures/samples/demo.sigmf-meta").toString());

        assertThat(out).containsPattern("14 frames; 180000 samples at -1\\d\\.\\d dBFS");
    }
}
