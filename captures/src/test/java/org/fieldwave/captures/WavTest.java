package org.fieldwave.captures;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.fieldwave.captures.Fixtures.assertRefused;
import static org.fieldwave.captures.Fixtures.bytesOf;
import static org.fieldwave.captures.Fixtures.join;
import static org.fieldwave.captures.Fixtures.noise;
import static org.fieldwave.captures.Fixtures.only;
import static org.fieldwave.captures.Fixtures.piped;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.fieldwave.captures.io.Output;
import org.fieldwave.captures.iq.Overrides;
import org.fieldwave.captures.iq.Provenance;
import org.fieldwave.captures.iq.Segment;
import org.fieldwave.captures.wav.WavContainer;
import org.fieldwave.dsp.SampleFormat;
import org.fieldwave.dsp.StreamInfo;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class WavTest {
    private static final byte[] SAMPLES = noise(4800);
    private static final byte[] FORMAT = format(1, 2, 16);
    private static final byte[] LIST = chunk("LIST", noise(11));

    private final List<String> warnings = new ArrayList<>();

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({
        "1, 2, 8, cu8, 1",
        "1, 2, 16, ci16_le, 1",
        "1, 2, 24, ci24_le, 1",
        "1, 2, 32, ci32_le, 1",
        "3, 2, 32, cf32_le, 1",
        "3, 1, 64, rf64_le, 1",
        "65534, 2, 32, cf32_le, 1",
        "1, 4, 16, ci16_le, 2"
    })
    void eachSampleTypeIsKnown(int tag, int channels, int bits, String expected, int recordings) throws IOException {
        Input input = open(wav(LIST, format(tag, channels, bits), chunk("data", SAMPLES), LIST));

        assertThat(input.recordings()).hasSize(recordings);
        assertThat(input.recordings().getFirst().segments().getFirst().info().format())
                .hasToString(expected);
        assertThat(bytesOf(input.recordings().getFirst())).hasSize(SAMPLES.length / recordings);
        assertThat(warnings).isEmpty();
    }

    @Test
    void auxiIsReadInBothFormsBeforeOrAfterTheSamples() throws IOException {
        ByteBuffer binary = ByteBuffer.allocate(68).order(LITTLE_ENDIAN);
        IntStream.of(2024, 5, 5, 31, 12, 1, 2, 0).forEach(field -> binary.putShort((short) field));
        binary.putInt(32, (int) 2_425_000_000L);
        byte[] xml = "<?xml version=\"1.0\"?><Definition RadioCenterFreq=\"2425000000\" UTCSeconds=\"1717156862\"/>"
                .getBytes(UTF_16LE);

        for (byte[] file : List.of(
                wav(FORMAT, chunk("auxi", binary.array()), chunk("data", SAMPLES)),
                wav(FORMAT, chunk("data", SAMPLES), chunk("auxi", xml)))) {
            Segment segment = only(open(file)).segments().getFirst();
            assertThat(segment.info()).isEqualTo(new StreamInfo(SampleFormat.CI16, 4e6, OptionalDouble.of(2425e6)));
            assertThat(segment.timeAt(0)).hasValue(Instant.parse("2024-05-31T12:01:02Z"));
        }
    }

    @ParameterizedTest
    @CsvSource({"0, wrong size", "400, wrong size", "9000, cut off", "-1,"})
    void aWrongSizeLosesNoSample(int stated, String warning) throws Exception {
        byte[] file = wav(FORMAT, header("data", stated), SAMPLES);

        assertThat(bytesOf(only(open(file)))).isEqualTo(SAMPLES);
        assertThat(warnings).hasSize(warning == null ? 0 : 1).allMatch(line -> line.contains(warning));
        warnings.clear();
        try (Input input = Input.open(piped(folder.resolve("pipe"), file), Overrides.NONE, warnings::add)) {
            assertThat(bytesOf(only(input))).isEqualTo(SAMPLES);
        }
        assertThat(warnings).hasSize(stated > SAMPLES.length ? 1 : 0);
    }

    @Test
    void aPipeEndsWhereTheNextChunkStarts() throws Exception {
        Path pipe = piped(folder.resolve("pipe"), wav(FORMAT, chunk("data", SAMPLES), LIST));
        try (Input input = Input.open(pipe, Overrides.NONE, warnings::add)) {
            assertThat(bytesOf(only(input))).isEqualTo(SAMPLES);
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void sizesOverFourGigabytesComeFromDs64OrWrap(boolean rf64) throws IOException {
        long size = (1L << 32) + SAMPLES.length;
        byte[] ds64 =
                ByteBuffer.allocate(28).order(LITTLE_ENDIAN).putLong(8, size).array();
        byte[] head = rf64
                ? join(header("RF64", -1), "WAVE".getBytes(US_ASCII), chunk("ds64", ds64), FORMAT, header("data", -1))
                : wav(FORMAT, header("data", (int) size));
        Path file = Files.write(folder.resolve("a.wav"), head);
        try (RandomAccessFile sparse = new RandomAccessFile(file.toFile(), "rw")) {
            sparse.seek(head.length + (1L << 32));
            sparse.write(join(SAMPLES, LIST));
        }

        assertThat(bytesOf(only(Input.open(file, Overrides.NONE, warnings::add)), 1 << 30, Long.MAX_VALUE, 99))
                .isEqualTo(SAMPLES);
        assertThat(warnings).isEmpty();
    }

    @Test
    void aLargeFileIsWrittenAsRf64() throws IOException {
        Path file = folder.resolve("a.wav");
        StreamInfo info = new StreamInfo(SampleFormat.CI16, 4e6, OptionalDouble.empty());
        try (Output out = Output.create(file)) {
            new WavContainer(out, info, Provenance.NONE).finish(List.of(), 5_000_000_000L);
        }
        ByteBuffer head = ByteBuffer.wrap(Files.readAllBytes(file)).order(LITTLE_ENDIAN);

        assertThat(new String(head.array(), ISO_8859_1))
                .startsWith("RF64ÿÿÿÿWAVEds64")
                .endsWith("dataÿÿÿÿ");
        assertThat(List.of(head.getLong(20), head.getLong(28), head.getLong(36)))
                .containsExactly(5_000_000_000L + head.capacity() - 8, 5_000_000_000L, 1_250_000_000L);
    }

    @Test
    void whatIsNotPlainSamplesIsRefused() throws IOException {
        Path file = folder.resolve("a.wav");
        assertRefused(Files.write(file, wav(format(7, 2, 8), chunk("data", SAMPLES))), Overrides.NONE, "format 7");
        assertRefused(Files.write(file, wav(FORMAT)), Overrides.NONE, "no data chunk");
        assertRefused(Files.write(file, wav(chunk("data", SAMPLES))), Overrides.NONE, "fmt");
    }

    static byte[] example() {
        return wav(FORMAT, chunk("auxi", noise(68)), chunk("data", noise(80)), LIST);
    }

    private Input open(byte[] file) throws IOException {
        return Input.open(Files.write(folder.resolve("a.wav"), file), Overrides.NONE, warnings::add);
    }

    private static byte[] wav(byte[]... chunks) {
        return chunk("RIFF", join("WAVE".getBytes(US_ASCII), join(chunks)));
    }

    private static byte[] format(int tag, int channels, int bits) {
        ByteBuffer body = ByteBuffer.allocate(tag == 0xFFFE ? 40 : 16).order(LITTLE_ENDIAN);
        body.putShort((short) tag).putShort((short) channels).putInt(4_000_000).putInt(500_000 * channels * bits);
        body.putShort((short) (channels * bits / 8)).putShort((short) bits);
        return chunk("fmt ", (tag == 0xFFFE ? body.putShort(24, (short) 3) : body).array());
    }

    private static byte[] chunk(String name, byte[] body) {
        return join(header(name, body.length), body, new byte[body.length % 2]);
    }

    private static byte[] header(String name, int size) {
        return ByteBuffer.allocate(8)
                .order(LITTLE_ENDIAN)
                .put(name.getBytes(US_ASCII))
                .putInt(size)
                .array();
    }
}
