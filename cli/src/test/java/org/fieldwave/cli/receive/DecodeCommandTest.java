package org.fieldwave.cli.receive;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.fieldwave.cli.Traffic.column;
import static org.fieldwave.cli.Traffic.decoded;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fieldwave.cli.Cli;
import org.fieldwave.cli.Traffic;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DecodeCommandTest {
    private static final List<String> PSDUS = Traffic.psdus(24);
    private static final double SPACING_SECONDS = 0.0016;

    /** Channels 15 to 17 in turn, overlapping in time, with noise. */
    private static Path busy;

    private static String busyJson;

    @TempDir
    Path dir;

    @BeforeAll
    static void recordThreeChannels(@TempDir Path shared) throws IOException {
        List<String> lines = IntStream.range(0, PSDUS.size())
                .mapToObj(n -> Traffic.jsonLine(PSDUS.get(n), 15 + n % 3, SPACING_SECONDS * (n + 1)))
                .toList();
        busy = Traffic.record(shared.resolve("busy.sigmf-meta"), lines, "--ebn0", 15);
        busyJson = Cli.run("decode", busy, "--json").succeeded().out();
    }

    @Test
    void jsonSaysWhatWasSentWhereAndWhen() {
        List<JsonNode> frames = busyJson.lines().map(Cli::parseJson).toList();

        assertThat(column(frames, "psdu")).isEqualTo(PSDUS);
        for (int n = 0; n < frames.size(); n++) {
            JsonNode frame = frames.get(n);
            assertThat(frame.get("channel").asInt()).isEqualTo(15 + n % 3);
            assertThat(frame.get("time").asDouble()).isCloseTo(SPACING_SECONDS * (n + 1), within(3e-7));
            assertThat(frame.get("sample").asDouble()).isCloseTo(16e6 * SPACING_SECONDS * (n + 1), within(5.0));
            assertThat(frame.get("snr_db").asDouble()).isCloseTo(15 - 9, within(2.0));
            assertThat(frame.get("cfo_hz").asDouble()).isCloseTo(0, within(2e3));
            assertThat(frame.get("power_dbfs").asDouble()).isBetween(-40.0, -10.0);
            assertThat(frame.get("fcs_ok").asBoolean()).isTrue();
            assertThat(frame.get("link").isObject()).isTrue();
        }
        assertThat(column(frames, "phy")).containsOnly("oqpsk");
        assertThat(column(frames, "protocol")).containsOnly("ieee802154");
        assertThat(column(frames, "file")).containsOnly(busy.toString());
    }

    @ParameterizedTest
    @CsvSource({"1, 65536", "2, 1000", "5, 4099", "3, 1M"})
    void threadsAndBlockSizeChangeNothing(int threads, String blockSize) {
        assertThat(Cli.run("decode", busy, "--json", "--threads", threads, "--block-size", blockSize)
                        .succeeded()
                        .out())
                .isEqualTo(busyJson);
    }

    @Test
    void threadsThatTakeSpansOfALongRecordingChangeNothing() throws IOException {
        List<String> lines = IntStream.range(0, 300)
                .mapToObj(n -> Traffic.jsonLine(PSDUS.get(n % PSDUS.size()), 15, 0.0023 * (n + 1)))
                .toList();
        Path file = Traffic.record(dir.resolve("long.cf32"), lines, "--rate", "4M", "--ebn0", 12);
        ByteBuffer samples = ByteBuffer.wrap(Files.readAllBytes(file)).order(ByteOrder.LITTLE_ENDIAN);
        int invalid = 0;
        for (int at = 0; at < samples.capacity(); at += 80_000, invalid++) {
            samples.putFloat(at, Float.NaN);
        }
        Files.write(file, samples.array());
        Path summary = dir.resolve("summary.json");

        List<String> outputs = new ArrayList<>();
        for (int threads : new int[] {1, 3}) {
            Cli.Result result = Cli.run(
                            "decode",
                            file,
                            "--rate",
                            "4M",
                            "--json",
                            "--start",
                            5000,
                            "--threads",
                            threads,
                            "--summary",
                            summary)
                    .succeeded();
            outputs.add(result.out());
            assertThat(result.err()).contains(invalid + " values are NaN");
            assertThat(Cli.parseJson(Files.readString(summary)).get("samples").asLong())
                    .isEqualTo(samples.capacity() / 8 - 5000);
        }
        assertThat(outputs.getLast()).isEqualTo(outputs.getFirst()).hasLineCount(300);
    }

    @Test
    void rangesTogetherAreTheWholeFile() {
        long onAFrame =
                Cli.parseJson(busyJson.lines().toList().get(9)).get("sample").asLong();
        long[] edges = {0, 60_001, onAFrame, onAFrame + 1, 500_000, 10_000_000};
        StringBuilder joined = new StringBuilder();
        for (int n = 1; n < edges.length; n++) {
            joined.append(Cli.run("decode", busy, "--json", "--start", edges[n - 1], "--count", edges[n] - edges[n - 1])
                    .succeeded()
                    .out());
        }
        assertThat(joined).hasToString(busyJson);
    }

    @Test
    void rangesOfACaptureCountPackets() {
        Path capture = dir.resolve("all.pcapng");
        Cli.run("decode", busy, "-o", capture).succeeded();

        assertThat(decoded(capture, "--start", 5, "--count", 3)).isEqualTo(PSDUS.subList(5, 8));
        assertThat(decoded(capture, "--channels", 16))
                .isEqualTo(decoded(busy, "--channels", 16))
                .hasSize(8);
    }

    @Test
    void theTableIsTheSameInEveryLocale() {
        Locale usual = Locale.getDefault();
        String table = Cli.run("decode", busy, "--count", "100k").succeeded().out();
        try {
            Locale.setDefault(Locale.forLanguageTag("tr-TR-u-nu-arab"));
            assertThat(Cli.run("decode", busy, "--count", "100k", "--phy", "OQPSK", "--format", "CI16")
                            .succeeded()
                            .out())
                    .isEqualTo(table);
        } finally {
            Locale.setDefault(usual);
        }
        assertThat(table.lines()).hasSize(4).element(1).asString().startsWith("   0.001600  15");
    }

    @Test
    void quietPrintsNothingAndTheSummaryCounts() throws IOException {
        Path file = dir.resolve("summary.json");
        Cli.Result result =
                Cli.run("decode", busy, "--quiet", "--summary", file).succeeded();

        JsonNode summary = Cli.parseJson(Files.readString(file));
        assertThat(result.out()).isEmpty();
        assertThat(result.err()).startsWith("24 frames in ").hasLineCount(1);
        assertThat(summary.get("samples").asLong()).isEqualTo(Files.size(busy.resolveSibling("busy.sigmf-data")) / 4);
        assertThat(summary.get("frames").asInt()).isEqualTo(24);
        assertThat(summary.required("frames_bad").asInt()).isZero();
        assertThat(summary.required("overruns").asInt()).isZero();
        assertThat(summary.get("stages").findValuesAsText("name")).contains("read", "demodulate", "output");
    }

    @Test
    void badFramesAreCountedAlwaysAndShownOnRequest() throws IOException {
        String spoilt = "ff" + PSDUS.getFirst().substring(2);
        Path recording = Traffic.record(dir.resolve("bad.sigmf-meta"), List.of(spoilt, PSDUS.get(2)));

        assertThat(decoded(recording)).containsExactly(PSDUS.get(2));
        assertThat(decoded(recording, "--bad")).containsExactly(spoilt, PSDUS.get(2));
        assertThat(Cli.run("decode", recording).err()).contains("1 frame in", "1 bad (--bad shows them)");
    }

    @Test
    void segmentsKeepTheirOwnChannelAndDate() throws Exception {
        byte[] half = Files.readAllBytes(Traffic.record(dir.resolve("half.ci16"), PSDUS.subList(0, 1)));
        Files.write(dir.resolve("two.sigmf-data"), half);
        Files.write(dir.resolve("two.sigmf-data"), half, StandardOpenOption.APPEND);
        Path recording = Files.writeString(dir.resolve("two.sigmf-meta"), """
                {"global": {"core:datatype": "ci16_le", "core:sample_rate": 4e6, "core:version": "1.2.0"},
                 "captures": [
                  {"core:sample_start": 0, "core:frequency": 2425e6, "core:datetime": "2025-03-01T12:00:00Z"},
                  {"core:sample_start": %s, "core:frequency": 2480e6, "core:datetime": "2025-03-01T12:00:07Z"}]}
                """.formatted(half.length / 4));
        Path pcapng = dir.resolve("two.pcapng");

        List<JsonNode> frames =
                Cli.run("decode", recording, "--json", "-o", pcapng).succeeded().json();

        assertThat(column(frames, "channel")).containsExactly("15", "26");
        assertThat(frames.get(1).get("sample").asLong()).isCloseTo(half.length / 4 + 4000, within(1L));
        assertThat(Instant.parse(frames.get(1).get("utc").asText()))
                .isBetween("2025-03-01T12:00:07.0009997Z", "2025-03-01T12:00:07.0010003Z");
        assertThat(RealMaterialTest.tsharkFields(
                        pcapng, "wpan-tap.ch_num", "wpan.fcs_ok", "wpan-tap.lqi", "frame.time_epoch"))
                .satisfiesExactly(
                        row -> assertThat(row).matches("15\t(1|True)\t\\d{3}\t1740830400\\.00(1000|0999)\\d+"),
                        row -> assertThat(row).matches("26\t(1|True)\t\\d{3}\t1740830407\\.00(1000|0999)\\d+"));
    }

    @Test
    void annotationsBoxEachFrameOnceHoweverOftenTheyAreMade() throws IOException {
        Path recording = Traffic.record(dir.resolve("marked.sigmf-meta"), PSDUS.subList(0, 3), "--channels", 20);

        Cli.run("decode", recording, "--annotate").succeeded();
        assertThat(decoded(recording, "--annotate")).isEqualTo(PSDUS.subList(0, 3));

        JsonNode boxes = Cli.parseJson(Files.readString(recording)).get("annotations");
        assertThat(boxes.findValuesAsText("core:comment")).isEqualTo(PSDUS.subList(0, 3));
        assertThat(boxes.get(0).get("core:sample_start").asLong()).isCloseTo(4000, within(1L));
        assertThat(boxes.get(1).get("core:sample_count").asLong()).isCloseTo(133 * 128, within(4L));
        assertThat(boxes.get(0).get("core:freq_lower_edge").asDouble()).isEqualTo(2449e6);
    }

    @Test
    void savedSamplesDecodeAgainAndReplaceNothing() throws IOException {
        Path recording = Traffic.record(dir.resolve("in.sigmf-meta"), PSDUS.subList(0, 2));
        Path folder = dir.resolve("frames");

        Cli.run("decode", recording, "--save-samples", folder).succeeded();
        Cli.run("decode", recording, "--save-samples", folder).succeeded();

        List<String> found = new ArrayList<>();
        try (Stream<Path> files = Files.list(folder)) {
            files.filter(file -> file.toString().endsWith("-meta")).forEach(file -> found.addAll(decoded(file)));
        }
        assertThat(found).containsExactlyInAnyOrder(PSDUS.get(0), PSDUS.get(0), PSDUS.get(1), PSDUS.get(1));
    }

    @Test
    void theDemoShowsTheFramesThatItWasMadeFrom() throws IOException {
        Path samples = Cli.ROOT.resolve("captures/samples");
        List<String> listed = Files.readAllLines(samples.resolve("demo.jsonl")).stream()
                .map(line -> Traffic.withFcs(Cli.parseJson(line).get("psdu").asText()))
                .toList();

        assertThat(column(Cli.run("demo", "--json").succeeded().json(), "psdu"))
                .containsExactlyInAnyOrderElementsOf(listed);
        assertThat(Cli.run("demo").succeeded().out()).hasLineCount(1 + listed.size());
    }
}
