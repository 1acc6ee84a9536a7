package org.fieldwave.ofdm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.agrona.concurrent.UnsafeBuffer;
import org.fieldwave.dsp.SampleFormat;
import org.fieldwave.dsp.StreamInfo;
import org.fieldwave.dsp.autbus.OutgoingFrame;
import org.fieldwave.dsp.autbus.ResourceBlock;
import org.fieldwave.dsp.autbus.Schedule;
import org.fieldwave.dsp.autbus.TransmitMode;
import org.fieldwave.dsp.autbus.WorkingMode;
import org.fieldwave.dsp.model.MemorySource;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Recordings from a separately written transmitter. */
class ReferenceRecordingsTest {
    private static final Path FOLDER = Path.of(System.getProperty("fieldwave.root"), "../shared/vectors/autbus");
    private static final ObjectMapper JSON = new ObjectMapper();

    @ParameterizedTest
    @ValueSource(strings = {"b3-clean", "a9-clean", "tm2-five-senders", "b6-lower-band-20msps"})
    void decodeExactlyWithNoSettings(String name) throws IOException {
        List<String> heard = Signals.receive(open(name)).blocks.stream()
                .map(block -> String.join(
                        " ",
                        block.frame() + " " + block.symbol() + " " + block.band() + " " + block.mode(),
                        block.crcOk() ? HexFormat.of().formatHex(block.toByteArray()) : "bad"))
                .toList();
        List<String> listed = blocksOf(name).stream()
                .sorted(Comparator.comparingInt(
                                (JsonNode block) -> block.get("frame").asInt())
                        .thenComparingInt(block -> block.get("symbol").asInt())
                        .thenComparing(block -> block.get("band").asText()))
                .map(block -> Stream.of("frame", "symbol", "band", "mode", "block")
                        .map(field -> block.get(field).asText())
                        .collect(Collectors.joining(" ")))
                .toList();
        assertThat(heard).isEqualTo(listed);
    }

    /** The whole waveform: sync signal, pilots, prefix and all, but for its level. */
    @ParameterizedTest
    @CsvSource({"b3-clean, B3", "a9-clean, A9"})
    void ourTransmitterMakesTheSameSamples(String name, WorkingMode mode) throws IOException {
        TransmitMode transmitMode = mode.transmitMode();
        OutgoingFrame frame = new OutgoingFrame(transmitMode).addSync();
        List<JsonNode> blocks = blocksOf(name);
        for (ResourceBlock resource : Schedule.testLayout(mode).blocksOf(0)) {
            byte[] octets = HexFormat.of()
                    .parseHex(blocks.stream()
                            .filter(block -> block.get("frame").asInt() == 0
                                    && block.get("band")
                                            .asText()
                                            .equals(resource.band().toString())
                                    && block.get("symbol").asInt() >= resource.firstSymbol())
                            .limit(resource.codeBlocks())
                            .map(block -> block.get("block").asText())
                            .collect(Collectors.joining()));
            frame.add(resource, new UnsafeBuffer(octets), 0, octets.length);
        }
        float[] ours = new float[transmitMode.frameSamples()];
        AutbusTransmitter transmitter = new AutbusTransmitter(Signals.NATIVE, transmitMode);
        for (int symbol = 0, at = 0; symbol < TransmitMode.SYMBOLS_PER_FRAME; symbol++) {
            at += transmitter.render(frame, symbol, ours, ours, at);
        }

        ByteBuffer theirs = ByteBuffer.wrap(Files.readAllBytes(FOLDER.resolve(name + ".sigmf-data")))
                .order(ByteOrder.LITTLE_ENDIAN);
        double cross = 0;
        double ourEnergy = 0;
        double theirEnergy = 0;
        for (int n = 0; n < ours.length; n++) {
            double their = theirs.getShort(2 * (1000 + n));
            cross += their * ours[n];
            ourEnergy += ours[n] * ours[n];
            theirEnergy += their * their;
        }
        assertThat(10 * Math.log10(1 - cross * cross / ourEnergy / theirEnergy)).isLessThan(-55);
    }

    private static MemorySource open(String name) throws IOException {
        assumeTrue(Files.isDirectory(FOLDER), "the shared vectors are not here");
        JsonNode meta = JSON.readTree(FOLDER.resolve(name + ".sigmf-meta").toFile());
        StreamInfo info = new StreamInfo(
                SampleFormat.parse(meta.at("/global/core:datatype").asText()).orElseThrow(),
                meta.at("/global/core:sample_rate").asDouble(),
                OptionalDouble.of(meta.at("/captures/0/core:frequency").asDouble()));
        return new MemorySource(info, MemorySegment.ofArray(Files.readAllBytes(FOLDER.resolve(name + ".sigmf-data"))));
    }

    private static List<JsonNode> blocksOf(String name) throws IOException {
        assumeTrue(Files.isDirectory(FOLDER), "the shared vectors are not here");
        return JSON.readerFor(JsonNode.class)
                .<JsonNode>readValues(FOLDER.resolve(name + ".blocks.jsonl").toFile())
                .readAll();
    }
}
