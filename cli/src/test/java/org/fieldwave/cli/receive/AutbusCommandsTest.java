package org.fieldwave.cli.receive;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.fieldwave.cli.Cli;
import org.fieldwave.dsp.autbus.WorkingMode;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AutbusCommandsTest {
    private static final int FRAME_SAMPLES = 49_152;

    @TempDir
    Path folder;

    private List<String> blocks;
    private Path list;

    @BeforeEach
    void listBlocks() throws IOException {
        SplittableRandom random = new SplittableRandom(1);
        blocks = Stream.generate(() -> {
                    byte[] octets = new byte[WorkingMode.B11.blockOctets()];
                    random.nextBytes(octets);
                    return HexFormat.of().formatHex(octets);
                })
                .limit(300)
                .toList();
        list = Files.write(folder.resolve("blocks.txt"), blocks);
    }

    @ParameterizedTest
    @ValueSource(strings = {"--snr 30", "--format rf32 --rate 125M", "--format ci8 --rate 20M", "--center 17M"})
    void whatIsEncodedIsDecoded(String flags) {
        Path recording = encode(list, "bus.sigmf-meta", "--mode b11 " + flags);
        assertThat(decode(recording, ""))
                .extracting(block -> block.get("block").asText())
                .isEqualTo(blocks);
    }

    @Test
    void aCaptureAndJsonLinesKeepEveryBlockInItsPlace() throws IOException {
        Path recording = Cli.shared("vectors/autbus/tm2-five-senders.sigmf-meta");
        Path capture = folder.resolve("blocks.pcapng");
        List<JsonNode> heard = decode(recording, "-o " + capture);
        Path lines = Files.write(
                folder.resolve("blocks.jsonl"),
                heard.stream().map(JsonNode::toString).toList());
        assertThat(heard).hasSize(228);
        assertThat(placed(decode(capture, ""))).isEqualTo(placed(heard));
        assertThat(placed(decode(encode(capture, "a.sigmf-meta", ""), ""))).isEqualTo(placed(heard));
        assertThat(placed(decode(encode(lines, "b.sigmf-meta", ""), ""))).isEqualTo(placed(heard));
    }

    @Test
    void rangesAddUpToTheWholeAndKeepItsFrameNumbers() throws IOException {
        Files.write(
                list,
                Collections.nCopies(15, blocks).stream().flatMap(List::stream).toList());
        Path raw = encode(list, "bus.bin", "--mode B11");
        Path late = Files.write(folder.resolve("late.bin"), new byte[5 * FRAME_SAMPLES]);
        Files.write(late, Files.readAllBytes(raw), StandardOpenOption.APPEND);
        String stream = "--format ri16 --rate 98.304M";
        List<String> parts = new ArrayList<>(placed(decode(late, stream + " --count 1500000 --threads 2")));
        parts.addAll(placed(decode(late, stream + " --start 1500000 --block-size 5000")));
        assertThat(parts).hasSize(4500).isEqualTo(placed(decode(late, stream)));
        assertThat(parts.getFirst()).startsWith("0 1 upper");
    }

    @Test
    void badBlocksAreCountedAndShownOnlyIfAskedFor() {
        Path recording = encode(list, "noisy.sigmf-meta", "--mode B11 --snr 20");
        Cli.Result run = run("decode", recording, "--blocks -q --quality --summary -");
        JsonNode summary = run.succeeded().json().getFirst();
        int good = summary.get("blocks").asInt();
        assertThat(good)
                .isBetween(1, 299)
                .isEqualTo(300 - summary.get("blocks_bad").asInt());
        assertThat(decode(recording, "")).hasSize(good);
        assertThat(decode(recording, "--bad --mode B11")).hasSize(300);
        assertThat(summary.at("/senders/2/snr_db").asDouble()).isCloseTo(20, within(1.0));
        assertThat(summary.at("/senders/2/evm_db_by_subcarrier").size()).isEqualTo(80);
        assertThat(run.err()).contains("EVM dB");
    }

    @Test
    void anOscilloscopesCsvDecodes() throws IOException {
        Files.write(list, blocks.subList(0, 124));
        ByteBuffer samples = ByteBuffer.wrap(
                        Files.readAllBytes(encode(list, "bus.bin", "--mode B11 --format rf32 --rate 100M")))
                .order(ByteOrder.LITTLE_ENDIAN);
        StringBuilder csv = new StringBuilder("Model,Scope\r\nFirmware,1.0\r\n\r\nTIME,CH1\r\n");
        for (int n = 0; samples.hasRemaining(); n++) {
            csv.append(n - 500)
                    .append("e-8,")
                    .append(12 - 5 * samples.getFloat())
                    .append("\r\n");
        }
        assertThat(decode(Files.writeString(folder.resolve("scope.csv"), csv), ""))
                .hasSize(124);
    }

    @Test
    void aRecordingThatCannotWorkSaysWhy() throws IOException {
        Path silence = Files.write(folder.resolve("silence.bin"), new byte[40_000]);
        run("decode", silence, "--format ci8 --rate 10M --center 9M").refused("cannot hold AUTBUS", "20 Msps");
        run("decode", silence, "--format ci8 --rate 20M").refused("--center");
        assertThat(run("decode", silence, "--format ri16 --rate 100M")
                        .succeeded()
                        .err())
                .contains("no AUTBUS sync");
        assertThat(run("decode", encode(list, "bus.sigmf-meta", "--mode B11"), "--mode B3")
                        .err())
                .contains("transmit mode 3");
        Cli.run("decode", silence, "--format", "ri16", "--rate", "100M", "--blocks")
                .refused("--phy autbus");
    }

    @Test
    void aListThatCannotBeSentSaysWhere() throws IOException {
        String target = " -o " + folder.resolve("x.sigmf-meta");
        run("encode", list, "--blocks --mode A8" + target).refused("line 1", "holds 22");
        String line = "{\"frame\":0,\"symbol\":%d,\"band\":\"upper\",\"mode\":\"%s\",\"block\":\"00\"}%n";
        Map<String, String> causes = Map.of(
                line.formatted(0, "B11"),
                "pilot",
                line.formatted(4, "B11") + line.formatted(4, "B11"),
                "no room",
                line.formatted(4, "B11") + line.formatted(9, "B3"),
                "cannot share",
                line.formatted(64, "B11"),
                "0 to 63",
                "# nothing\n",
                "no good code block");
        for (Map.Entry<String, String> each : causes.entrySet()) {
            run("encode", Files.writeString(list, each.getKey()), "--blocks" + target)
                    .refused(each.getValue());
        }
    }

    @Test
    void aSweepFallsFromAllToNothing() {
        List<JsonNode> curve = Cli.run(
                        (Object[]) "sweep --phy autbus --mode B10 --cable 50 --snr 15,28 --count 200 --json".split(" "))
                .succeeded()
                .json();
        assertThat(curve)
                .extracting(point -> point.get("error_rate").asDouble())
                .containsExactly(1.0, 0.0);
    }

    private Path encode(Path frames, String name, String flags) {
        run("encode", frames, "--blocks -o " + folder.resolve(name) + " " + flags)
                .succeeded();
        return folder.resolve(name);
    }

    private static List<JsonNode> decode(Path file, String flags) {
        return run("decode", file, "--blocks --json " + flags).succeeded().json();
    }

    private static Cli.Result run(String command, Path file, String flags) {
        return Cli.run(Stream.concat(Stream.of(command, file, "--phy", "autbus"), Stream.of(flags.split(" ")))
                .toArray());
    }

    private static List<String> placed(List<JsonNode> blocks) {
        return blocks.stream()
                .map(block -> Stream.of("frame", "symbol", "band", "mode", "block")
                        .map(field -> block.get(field).asText())
                        .collect(Collectors.joining(" ")))
                .toList();
    }
}
