package org.fieldwave.ofdm.code;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.agrona.concurrent.UnsafeBuffer;
import org.fieldwave.dsp.autbus.SideBand;
import org.fieldwave.dsp.autbus.WorkingMode;
import org.fieldwave.ofdm.signal.Spectrum;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Holds each transmit stage to the output of a separately written transmitter. */
class StagesTest {
    private static final HexFormat HEX = HexFormat.of();

    @ParameterizedTest
    @EnumSource
    void everyStageEqualsTheReference(WorkingMode mode) throws IOException {
        Path file = Path.of(System.getProperty("fieldwave.root"), "../shared/vectors/autbus/stages.json");
        assumeTrue(Files.exists(file), "the shared vectors are not here");
        JsonNode stages = new ObjectMapper().readTree(file.toFile()).get(mode.name());
        assertThat(stages.get("blocks").size()).isEqualTo(mode.blocksPerSymbol());

        SymbolEncoder encoder = new SymbolEncoder(mode);
        Map<Integer, Byte> interleaved = new TreeMap<>();
        for (int index = 0; index < mode.blocksPerSymbol(); index++) {
            JsonNode block = stages.get("blocks").get(index);
            byte[] payload = HEX.parseHex(block.get("payload").asText());
            byte[] motherBits = checkCoding(mode, payload, block);
            putBySubcarrier(mode, index, motherBits, interleaved);
            encoder.put(index, new UnsafeBuffer(payload), 0);
        }
        assertThat(interleaved.values().stream().map(String::valueOf).collect(Collectors.joining()))
                .isEqualTo(bitsOf(stages.get("interleaved"), interleaved.size()));
        assertThat(levelsOf(mode, encoder))
                .isEqualTo(
                        stages.get("levels").valueStream().map(JsonNode::asLong).toList());
    }

    private static byte[] checkCoding(WorkingMode mode, byte[] payload, JsonNode block) {
        byte[] word = Arrays.copyOf(payload, mode.codewordOctets() + 2);
        OuterCode outer = new OuterCode(mode);
        outer.appendCheck(word, 0);
        assertThat(HEX.formatHex(word, 0, mode.messageOctets()))
                .isEqualTo(block.get("with_crc").asText());
        outer.scramble(word, 0);
        assertThat(HEX.formatHex(word, 0, mode.messageOctets()))
                .isEqualTo(block.get("scrambled").asText());
        new ReedSolomon(mode.codewordOctets(), mode.messageOctets()).encode(word, 0);
        assertThat(HEX.formatHex(word, 0, mode.codewordOctets()))
                .isEqualTo(block.get("reed_solomon").asText());

        byte[] motherBits = new byte[16 * word.length];
        ConvolutionalCode.encode(word, word.length, motherBits);
        int codedBits = block.get("punctured_bits").asInt();
        String punctured = Arrays.stream(ConvolutionalCode.keptBits(mode.codeRate(), codedBits))
                .mapToObj(bit -> Byte.toString(motherBits[bit]))
                .collect(Collectors.joining());
        assertThat(punctured).isEqualTo(bitsOf(block.get("punctured"), codedBits));
        return motherBits;
    }

    private static void putBySubcarrier(WorkingMode mode, int block, byte[] motherBits, Map<Integer, Byte> bits) {
        int[] places = BitMap.of(mode).places();
        for (int bit = 0; bit < places.length; bit++) {
            if (places[bit] != BitMap.PUNCTURED) {
                int subcarrier = BitMap.of(mode).axes(block)[places[bit] / 8 * 2];
                bits.put(8 * subcarrier + places[bit] % 8, motherBits[bit]);
            }
        }
    }

    private static List<Long> levelsOf(WorkingMode mode, SymbolEncoder encoder) {
        Spectrum points = new Spectrum(mode.transmitMode().subcarriersPerBand());
        encoder.writeTo(SideBand.LOWER, points);
        double scale = Math.sqrt(Map.of(4, 10, 6, 42, 8, 170).get(mode.bitsPerPoint()));
        return IntStream.range(0, points.size())
                .filter(k -> mode.hasPilotSymbol() || k % 8 != 4)
                .boxed()
                .flatMap(k -> Stream.of(Math.round(points.re()[k] * scale), Math.round(points.im()[k] * scale)))
                .toList();
    }

    private static String bitsOf(JsonNode hex, int count) {
        return new BigInteger("1" + hex.asText(), 16).toString(2).substring(1, count + 1);
    }
}
