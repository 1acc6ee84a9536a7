package org.fieldwave.cli.transmit;

import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.fieldwave.cli.Traffic.column;
import static org.fieldwave.cli.Traffic.decoded;
import static org.fieldwave.cli.Traffic.jsonLine;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.fieldwave.cli.Cli;
import org.fieldwave.cli.Traffic;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EncodeCommandTest {
    private static final List<String> PSDUS = Traffic.psdus(4);
    private static final String ACK = Traffic.withFcs("020007");

    @TempDir
    Path dir;

    @ParameterizedTest
    @CsvSource({
        "a.sigmf-meta, --seed 1, 11 11 11 11",
        "a.sigmf, --channels 26 --rate 2.5M --format cu8, 26 26 26 26",
        "a.wav, --channels 15-16 --center 2426M, 15 16 15 16",
        "a.sigmf-data, --rate 20M --center 2412.5M --format ci8, 11 12 13 14",
        "a.sigmf-meta, --channels 20 --format ri16, 20 20 20 20",
        "a.sigmf-meta, --center 915M --rate 7.68M, null null null null"
    })
    void hexLinesComeBackInOrder(String name, String flags, String channels) throws IOException {
        Path recording = Traffic.record(dir.resolve(name), PSDUS, List.of(flags.split(" ")));

        List<JsonNode> frames =
                Cli.run("decode", recording, "--json").succeeded().json();

        assertThat(column(frames, "psdu")).isEqualTo(PSDUS);
        assertThat(String.join(" ", column(frames, "channel"))).isEqualTo(channels);
    }

    @Test
    void aRawFileIsDescribedInTheFlagsThatDecodeIt() throws IOException {
        Path raw = dir.resolve("out.iq");
        String note = Cli.run("encode", list(PSDUS), "-o", raw, "--channels", "11,12")
                .succeeded()
                .err()
                .strip();

        assertThat(note).endsWith("--format ci16_le --rate 12M --center 2407.5M");
        assertThat(decoded(raw, List.of(note.substring(note.indexOf("--format")).split(" "))))
                .isEqualTo(PSDUS);
    }

    @Test
    void aRawFileHoldsWhatItsNameSaysOrThereIsAWarning() throws IOException {
        Path named = Traffic.record(dir.resolve("g001_2425M_8000k.cu8"), PSDUS);

        assertThat(column(Cli.run("decode", named, "--json").json(), "channel"))
                .hasSize(4)
                .containsOnly("15");
        assertThat(Cli.run("encode", list(PSDUS), "-o", named, "--format", "ci16")
                        .succeeded()
                        .err())
                .contains("warning: the name");
    }

    @Test
    void theSummaryCountsWhatWasWritten() throws IOException {
        Path file = dir.resolve("summary.json");
        Path raw = Traffic.record(dir.resolve("a.ci8"), List.of(ACK, ACK, "020007"), "--summary", file, "--threads", 1);

        JsonNode summary = Cli.parseJson(Files.readString(file));
        assertThat(summary.get("samples").asLong()).isEqualTo(Files.size(raw) / 2);
        assertThat(summary.get("frames").asInt()).isEqualTo(2);
        assertThat(summary.get("frames_bad").asInt()).isEqualTo(1);
    }

    @Test
    void framesOnAllChannelsAtOnceDoNotClip() throws IOException {
        List<String> lines = IntStream.rangeClosed(11, 26)
                .mapToObj(channel -> jsonLine(ACK, channel, 0.0002))
                .toList();
        Path recording = Traffic.record(dir.resolve("all.cf32"), lines);

        FloatBuffer values = ByteBuffer.wrap(Files.readAllBytes(recording))
                .order(ByteOrder.LITTLE_ENDIAN)
                .asFloatBuffer();
        double peak = IntStream.range(0, values.limit())
                .mapToDouble(n -> Math.abs(values.get(n)))
                .max()
                .orElseThrow();
        assertThat(peak).isBetween(0.7, 0.81);
        assertThat(decoded(recording, "--rate", "80M", "--center", "2442.5M"))
                .hasSize(16)
                .containsOnly(ACK);
    }

    @Test
    void timesAreKeptInWhateverOrderTheyAreListed() throws IOException {
        List<String> lines = List.of(jsonLine(ACK, 15, 0.001), jsonLine(ACK, 15, 0.05), jsonLine(ACK, 16, 0.02));

        assertThat(timesIn(Traffic.record(dir.resolve("a.sigmf-meta"), lines)))
                .containsExactly(new double[] {0.001, 0.02, 0.05}, within(1e-6));
    }

    @Test
    void anHourOfSilenceIsShortenedAndThatIsSaid() throws IOException {
        Path list = list(List.of(jsonLine(ACK, 15, 0.001), jsonLine(ACK, 15, 3600), jsonLine(ACK, 15, 3600.002)));
        Path recording = dir.resolve("hour.sigmf-meta");

        assertThat(Cli.run("encode", list, "-o", recording).succeeded().err())
                .contains("Gaps shortened to 5 ms: 1", "--keep-gaps keeps all 60 min, in 57.6 GB");
        assertThat(timesIn(recording)).containsExactly(new double[] {0.001, 0.006352, 0.008352}, within(1e-6));
    }

    @Test
    void keptGapsThatNoDiskHoldsAreRefusedBeforeAnythingIsWritten() throws IOException {
        Path recording = dir.resolve("years.ci16");

        Cli.Result result = Cli.run(
                "encode", list(List.of(jsonLine(ACK, 15, 0), jsonLine(ACK, 15, 9e7))), "-o", recording, "--keep-gaps");

        assertThat(result.status()).isEqualTo(1);
        assertThat(result.err()).contains("would take 1440 TB");
        assertThat(recording).doesNotExist();
    }

    @Test
    void channelsMovesOnlyTheFramesThatAreElsewhere() throws IOException {
        List<String> lines = List.of(jsonLine(ACK, 21, 0.001), jsonLine(ACK, 11, 0.002));
        Path recording = Traffic.record(dir.resolve("a.sigmf-meta"), lines, "--channels", "20-21");

        assertThat(column(Cli.run("decode", recording, "--json").json(), "channel"))
                .containsExactly("21", "20");
    }

    @Test
    void noiseHasTheStatedEbN0AndFollowsItsSeed() throws IOException {
        Path noisy = Traffic.record(dir.resolve("a.cf32"), PSDUS, "--ebn0", 12, "--seed", 5);

        FloatBuffer values = ByteBuffer.wrap(Files.readAllBytes(noisy))
                .order(ByteOrder.LITTLE_ENDIAN)
                .asFloatBuffer();
        double noise = meanPower(values, 0, 4000);
        double burst = meanPower(values, 4000, 6000) - noise;
        assertThat(10 * Math.log10(burst / 250e3 / (noise / 4e6))).isCloseTo(12, within(0.6));
        assertThat(Traffic.record(dir.resolve("b.cf32"), PSDUS, "--ebn0", 12, "--seed", 5))
                .hasSameBinaryContentAs(noisy);
        assertThat(Files.mismatch(Traffic.record(dir.resolve("c.cf32"), PSDUS, "--ebn0", 12, "--seed", 6), noisy))
                .isNotNegative();
    }

    @Test
    void aListSavedOnWindowsGivesTheSameSamples() throws IOException {
        Path plain = Traffic.record(dir.resolve("plain.ci16"), List.of(ACK, ACK));
        String typed =
                "# two acknowledgements\r\n\r\n" + ACK.toUpperCase(Locale.ROOT) + " \r\n" + ACK.replaceAll("..", "$0 ");
        Path list = Files.writeString(dir.resolve("windows.txt"), typed, UTF_16);

        Cli.run("encode", list, "-o", dir.resolve("windows.ci16")).succeeded();

        assertThat(dir.resolve("windows.ci16")).hasSameBinaryContentAs(plain);
    }

    @Test
    void aMissingFcsIsNoticedAndCanBeAdded() throws IOException {
        Path recording = dir.resolve("a.sigmf-meta");

        assertThat(Cli.run("encode", list(List.of("020007")), "-o", recording)
                        .succeeded()
                        .err())
                .contains("line 1", "--add-fcs");
        Cli.run("encode", list(List.of("020007")), "-o", recording, "--add-fcs").succeeded();
        assertThat(decoded(recording)).containsExactly(ACK);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            02000g                                | not hex
            02000                                 | odd number
            15,020007aabb                         | several columns
            {"psdu": "020007"                     | not valid JSON
            [{"psdu": "020007"}]                  | not a single frame
            {"block": "020007"}                   | no "psdu"
            {"psdu": ""}                          | 0 octets
            {"psdu": "020007", "channel": 27}     | 11 to 26
            {"psdu": "020007", "channel": 20}     | outside 4 Msps at 2.405 GHz
            {"psdu": "020007", "channel": 11.5}   | "channel"
            {"psdu": "020007", "time": "1,5"}     | "time"
            {"psdu": "020007", "time": 1e99}      | "time"
            """)
    void aFaultNamesItsLineAndLeavesNoFile(String line, String problem) throws IOException {
        Path recording = dir.resolve("a.ci16");

        Cli.run("encode", list(List.of(ACK, "", line)), "-o", recording, "--rate", "4M", "--center", "2405M")
                .refused("frames.txt, line 3", problem);
        assertThat(recording).doesNotExist();
    }

    @Test
    void refusesWhatCannotBeSent() throws IOException {
        Path recording = dir.resolve("a.ci16");

        Cli.run("encode", list(List.of("00".repeat(128))), "-o", recording).refused("line 1", "128 octets");
        Cli.run("encode", list(List.of("# nothing")), "-o", recording).refused("holds no frames");
        Cli.run("encode", list(PSDUS), "-o", recording, "--channels", "11-26", "--rate", "20M")
                .refused("do not fit", "80 Msps");
        Cli.run("encode", list(PSDUS), "-o", list(PSDUS)).refused("would overwrite the input");
    }

    private Path list(List<String> lines) throws IOException {
        return Files.write(dir.resolve("frames.txt"), lines);
    }

    private static double[] timesIn(Path recording) {
        return Cli.run("decode", recording, "--json").succeeded().json().stream()
                .mapToDouble(frame -> frame.get("time").asDouble())
                .toArray();
    }

    private static double meanPower(FloatBuffer values, int fromSample, int toSample) {
        return 2
                * IntStream.range(2 * fromSample, 2 * toSample)
                        .mapToDouble(n -> Math.pow(values.get(n), 2))
                        .average()
                        .orElseThrow();
    }
}
