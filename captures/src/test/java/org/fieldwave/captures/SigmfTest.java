package org.fieldwave.captures;

import static org.assertj.core.api.Assertions.assertThat;
import static org.fieldwave.captures.Fixtures.assertRefused;
import static org.fieldwave.captures.Fixtures.bytesOf;
import static org.fieldwave.captures.Fixtures.gzip;
import static org.fieldwave.captures.Fixtures.join;
import static org.fieldwave.captures.Fixtures.noise;
import static org.fieldwave.captures.Fixtures.only;
import static org.fieldwave.captures.Fixtures.shared;
import static org.fieldwave.captures.Fixtures.tar;
import static org.fieldwave.captures.Fixtures.user;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.fieldwave.captures.iq.Overrides;
import org.fieldwave.captures.iq.Recording;
import org.fieldwave.captures.iq.Segment;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SigmfTest {
    private static final byte[] SAMPLES = noise(4000);

    private final List<String> warnings = new ArrayList<>();

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"a.b.sigmf-meta", "a.b.sigmf-data", "a.b", "a.b.sigmf-"})
    void aPairIsFoundByAnyOfItsNames(String name) throws IOException {
        Path meta = Files.write(folder.resolve("a.b.sigmf-meta"), Fixtures.meta("", ""));
        Path data = Files.write(folder.resolve("a.b.sigmf-data"), SAMPLES);
        Input input = open(folder.resolve(name));

        assertThat(bytesOf(only(input))).isEqualTo(SAMPLES);
        assertThat(input.files()).containsExactly(meta, data);
        assertThat(input.occupies(Files.createSymbolicLink(folder.resolve("link"), data)))
                .isTrue();
        assertThat(input.occupies(folder.resolve("other"))).isFalse();
        assertThat(warnings).isEmpty();
    }

    @Test
    void segmentsStartWhereFrequencyChangesOrSamplesAreMissing() throws IOException {
        List<Segment> segments = only(open(pair("", """
                        {'core:sample_start': 0, 'core:frequency': 1e9, 'core:datetime': '2024-05-31T12:00:00Z'},
                        {'core:sample_start': 100, 'core:frequency': 1e9, 'core:datetime': '2024-05-31T12:00:00.0001Z'},
                        {'core:sample_start': 200, 'core:frequency': 1e9, 'core:global_index': 700},
                        {'core:sample_start': 300, 'core:frequency': 2e9},
                        {'core:sample_start': 400, 'core:frequency': 2e9, 'core:datetime': '2024-05-31T14:00:05+0200'},
                        {'core:sample_start': 500}"""))).segments();

        assertThat(segments).extracting(Segment::firstSample).containsExactly(0L, 200L, 300L, 400L, 500L);
        assertThat(segments).extracting(s -> s.info().centerHz().orElse(0)).containsExactly(1e9, 1e9, 2e9, 2e9, 0.0);
        assertThat(segments)
                .extracting(s -> s.nsAt(s.firstSample()))
                .containsExactly(0L, 700_000L, 800_000L, 5_000_000_000L, 5_000_100_000L);
        assertThat(segments.get(1).timeAt(201)).hasValue(Instant.parse("2024-05-31T12:00:00.000701Z"));
    }

    @ParameterizedTest
    @CsvSource({"5000, 5100", "0, 100"})
    void anOffsetRenumbersCapturesButMovesNoSample(long first, long second) throws IOException {
        Recording recording = only(open(pair(
                "'core:offset': 5000,",
                "{'core:sample_start': " + first + "}, {'core:sample_start': " + second + ", 'core:frequency': 1}")));

        assertThat(recording.segments()).extracting(Segment::endSample).containsExactly(100L, 1000L);
        assertThat(bytesOf(recording)).isEqualTo(SAMPLES);
    }

    @Property(seed = "2", tries = 100)
    void anyRangeOfAnyChannelIsReadAroundHeaderBytes(
            @ForAll @Size(min = 1, max = 5) List<@IntRange(max = 60) Integer> lengths,
            @ForAll @IntRange(min = 1, max = 3) int channels,
            @ForAll long seed)
            throws IOException {
        Random random = new Random(seed);
        int total = lengths.stream().mapToInt(Integer::intValue).sum();
        byte[] samples = noise(4 * channels * total);
        ByteArrayOutputStream data = new ByteArrayOutputStream();
        List<String> captures = new ArrayList<>();
        int start = 0;
        for (int length : lengths) {
            int header = random.nextInt(6);
            captures.add("{'core:sample_start': %s, 'core:header_bytes': %s, 'core:frequency': %s}"
                    .formatted(start, header, random.nextInt(2)));
            data.writeBytes(new byte[header]);
            data.write(samples, 4 * channels * start, 4 * channels * length);
            start += length;
        }
        data.writeBytes(new byte[9]);
        String global = "'core:dataset': 'x.dat', 'core:trailing_bytes': 9, 'core:num_channels': " + channels + ",";
        Path file = Files.write(
                Files.createTempFile("fieldwave", ".sigmf"),
                tar(List.of(
                        Map.entry("d/x.dat", data.toByteArray()),
                        Map.entry("d/a.sigmf-meta", Fixtures.meta(global, String.join(",", captures))))));
        int channel = random.nextInt(channels);
        int from = random.nextInt(total + 1);
        int to = from + random.nextInt(total - from + 1);
        ByteBuffer expected = ByteBuffer.allocate(4 * (to - from));
        IntStream.range(from, to).forEach(n -> expected.put(samples, 4 * (n * channels + channel), 4));

        try (Input input = open(file)) {
            Recording recording = input.recordings().get(channel);
            assertThat(recording.sampleCount()).hasValue(total);
            assertThat(bytesOf(recording, from, to, 1 + random.nextInt(40))).isEqualTo(expected.array());
        } finally {
            Files.delete(file);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"sigmf", "sigmf.gz", "sigmf.xz", "sigmf.zip"})
    void everyRecordingOfAnArchiveIsRead(String extension) throws IOException {
        String deep = "long".repeat(40) + "/b";
        List<Map.Entry<String, byte[]>> files = List.of(
                Map.entry("README", noise(10)),
                Map.entry("a/a.sigmf-data", SAMPLES),
                Map.entry("a/._a.sigmf-meta", noise(80)),
                Map.entry("a/a.sigmf-meta", Fixtures.meta("", "")),
                Map.entry(deep + ".sigmf-meta", Fixtures.meta("", "")),
                Map.entry(deep + ".sigmf-data", noise(40)));
        byte[] bytes =
                switch (extension) {
                    case "sigmf" -> tar(files);
                    case "sigmf.gz" -> gzip(tar(files));
                    case "sigmf.xz" -> Fixtures.xz(tar(files));
                    default -> Fixtures.zip(files);
                };
        try (Input input = open(Files.write(folder.resolve("x." + extension), bytes))) {
            assertThat(input.recordings()).hasSize(2);
            assertThat(input.recordings().getFirst().name()).endsWith(extension + "#a/a");
            assertThat(bytesOf(input.recordings().get(1))).isEqualTo(noise(40));
            assertThat(bytesOf(input.recordings().get(0))).isEqualTo(SAMPLES);
        }
        assertThat(warnings).isEmpty();
    }

    @Test
    void aCutOffArchiveGivesTheSamplesThatAreLeft() throws IOException {
        byte[] whole =
                tar(List.of(Map.entry("a.sigmf-meta", Fixtures.meta("", "")), Map.entry("a.sigmf-data", SAMPLES)));
        Path file = Files.write(folder.resolve("a.sigmf"), Arrays.copyOf(whole, 3 * 512 + 400));

        assertThat(bytesOf(only(open(file)))).isEqualTo(Arrays.copyOf(SAMPLES, 400));
        assertThat(warnings).singleElement().asString().contains("cut off");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "'core:dataset': '../a.sigmf-data', | `` | no path",
                "'core:num_channels': 0, | `` | core:num_channels",
                "'core:sample_rate': 2, | `` | Duplicate field",
                "'core:extensions': [{'name': 'packed', 'optional': false}], | `` | packed",
                "`` | {'core:sample_start': -1} | core:sample_start",
                "`` | {'core:frequency': '2.4 GHz'} | plain number",
                "`` | {'core:sample_start': 1e999999999} | whole number",
                "`` | {'core:frequency': 1e99999999999} | out of all range",
                "`` | { | line 2"
            })
    void metadataThatWouldBeMisreadIsRefused(String global, String captures, String words) throws IOException {
        assertRefused(pair(global, captures), Overrides.NONE, words);
    }

    @Test
    void aDatasetOfAnyNameFindsItsMetadata() throws IOException {
        Files.write(
                folder.resolve("a.sigmf-meta"), Fixtures.meta("'core:dataset': 'a.dat',", "{'core:header_bytes': 3}"));

        assertThat(bytesOf(only(open(Files.write(folder.resolve("a.dat"), join(noise(3), SAMPLES))))))
                .isEqualTo(SAMPLES);
    }

    @Test
    void aMissingPartnerIsNamed() throws IOException {
        Path meta = Files.write(folder.resolve("a.sigmf-meta"), Fixtures.meta("", ""));
        Path data = Files.write(folder.resolve("b.sigmf-data"), SAMPLES);

        assertRefused(meta, Overrides.NONE, "a.sigmf-data is missing");
        assertRefused(data, Overrides.NONE, "b.sigmf-meta", "--format");
        assertThat(bytesOf(only(Input.open(data, user("ci8", 1, 0), warnings::add))))
                .isEqualTo(SAMPLES);
    }

    @Test
    void otherPeoplesFilesAreReadOrRefusedWithTheReason() throws IOException {
        Path containers = shared("real/containers");
        assertRefused(containers.resolve("ntia.sigmf-meta"), Overrides.NONE, "rf16", "ntia-core");
        assertRefused(containers.resolve("libsigmf_example.sigmf-meta"), Overrides.NONE, "metadata only");
        assertRefused(containers.resolve("0x0.sigmf-meta"), Overrides.NONE, "--rate");

        Recording recording = only(Input.open(containers.resolve("0x0.sigmf-meta"), user("", 4e6, 0), warnings::add));
        assertThat(recording.segments()).extracting(Segment::endSample).containsExactly(1700L);
        assertThat(warnings).singleElement().asString().contains("core:datetime");
        assertThat(only(open(containers.resolve("iqengine_test.wav"))).sampleCount())
                .hasValue(44_100);
    }

    private Path pair(String global, String captures) throws IOException {
        Files.write(folder.resolve("a.sigmf-data"), SAMPLES);
        return Files.write(folder.resolve("a.sigmf-meta"), Fixtures.meta(global, captures));
    }

    private Input open(Path file) {
        return Input.open(file, Overrides.NONE, warnings::add);
    }
}
