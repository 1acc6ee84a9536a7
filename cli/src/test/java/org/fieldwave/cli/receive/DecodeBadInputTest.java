package org.fieldwave.cli.receive;

import static org.assertj.core.api.Assertions.assertThat;
import static org.fieldwave.cli.Traffic.column;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.fieldwave.cli.Cli;
import org.fieldwave.cli.Traffic;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DecodeBadInputTest {
    private static final List<String> PSDUS = Traffic.psdus(3);

    @TempDir
    Path dir;

    private Path meta;
    private Path data;

    @BeforeEach
    void record() throws IOException {
        meta = Traffic.record(dir.resolve("in.sigmf-meta"), PSDUS, "--format", "cf32");
        data = dir.resolve("in.sigmf-data");
    }

    @Test
    void anUnknownRateOrFormatNamesTheFileAndTheFlag() throws IOException {
        Cli.run("decode", Files.copy(data, dir.resolve("raw.cf32"))).refused("raw.cf32", "--rate");
        Cli.run("decode", Files.copy(data, dir.resolve("raw.dat")), "--rate", "4M")
                .refused("raw.dat", "--format");
        Cli.run("decode", meta, "--rate", "4").refused("in.sigmf-meta", "--rate");
        Cli.run("decode", meta, "--channels", "20").refused("in.sigmf-meta", "--channels");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            --rate       | fast  | like 4M
            --center     | 2,4G  | like 4M
            --format     | wav   | ci16
            --channels   | 10-12 | 11 to 26
            --channels   | 11;12 | 11,15,20
            --threads    | 0     | from 1 to
            --block-size | 8G    | from 16 to
            --start      | -5    | whole number
            --phy        | lora  | one of oqpsk, autbus
            --center     | 2425  | needs a unit
            --threads    | two   | not a whole number
            --mode       | B3    | give --phy autbus
            --freq       | 2.4G  | did you mean --center?
            --chanels    | 11    | did you mean --channels?
            """)
    void aWrongValueNamesItsFlagAndTheMend(String flag, String value, String mend) {
        Cli.run("decode", meta, flag, value).refused(flag, mend);
    }

    @Test
    void aWrongRateIsNotBlamedOnTheFormat() {
        Path demo = Cli.ROOT.resolve("captures/samples/demo.sigmf-meta");

        assertThat(Cli.run("decode", demo, "--rate", "10M").succeeded().err())
                .contains("--rate 20M")
                .doesNotContain("--format");
    }

    @Test
    void aFileOfTheOtherKindNamesTheCommandForIt() throws IOException {
        Cli.run("encode", meta, "-o", dir.resolve("out.ci8")).refused("is a recording", "decode --json");
        Cli.run("decode", Files.write(dir.resolve("frames.txt"), PSDUS)).refused("goes to encode");
        Cli.run("dissectors", "--into", meta).failed("in the way");
        assertThat(Cli.run("decode", meta, "-o", dir.resolve("frames.json"))
                        .succeeded()
                        .err())
                .contains("warning", "will hold pcapng");
    }

    @Test
    void aCutOffFileGivesItsWholeFramesAndAWarning() throws IOException {
        byte[] bytes = Files.readAllBytes(data);
        Files.write(data, Arrays.copyOf(bytes, bytes.length - 8 * 4500 - 3));

        Cli.Result result = Cli.run("decode", meta, "--json").succeeded();

        assertThat(column(result.json(), "psdu")).isEqualTo(PSDUS.subList(0, 2));
        assertThat(result.err()).contains("warning", "in.sigmf");
    }

    @Test
    void nanSamplesSpoilOnlyTheirOwnStretch() throws IOException {
        ByteBuffer samples = ByteBuffer.wrap(Files.readAllBytes(data)).order(ByteOrder.LITTLE_ENDIAN);
        for (int sample = 4500; sample < 6000; sample++) {
            samples.putFloat(8 * sample, Float.NaN).putFloat(8 * sample + 4, Float.NaN);
        }
        Files.write(data, samples.array());

        Cli.Result result = Cli.run("decode", meta, "--json").succeeded();

        assertThat(column(result.json(), "psdu")).isEqualTo(PSDUS.subList(1, 3));
        assertThat(result.err()).contains("NaN");
    }

    @Test
    void oneBadFileDoesNotLoseTheOthersFrames() throws IOException {
        Path broken = Files.writeString(dir.resolve("broken.sigmf-meta"), "{");
        Path slow = Files.write(dir.resolve("slow_2405M_250k.cu8"), new byte[1000]);

        Cli.Result result = Cli.run("decode", "--json", dir.resolve("missing.cf32"), broken, slow, meta);

        assertThat(result.status()).isEqualTo(2);
        assertThat(column(result.json(), "psdu")).isEqualTo(PSDUS);
        assertThat(result.err()).contains("missing.cf32", "broken.sigmf-meta", "slow_2405M_250k.cu8", "3 frames");
    }

    @Test
    void bothHalvesOfAPairAreOneRecording() {
        assertThat(Traffic.decoded(data, meta)).isEqualTo(PSDUS);
    }

    @Test
    void silenceIsNoErrorAndGetsAdvice() throws IOException {
        Files.write(data, new byte[80_000]);

        Cli.Result result = Cli.run("decode", meta).succeeded();

        assertThat(result.out()).isEmpty();
        assertThat(result.err()).startsWith("0 frames in 2.5 ms").contains("\n" + meta + ": ");
        assertThat(Cli.run("decode", Traffic.record(dir.resolve("other.sigmf-meta"), PSDUS), meta)
                        .succeeded()
                        .err())
                .contains("Nothing was found in " + meta);
    }

    @Test
    void noOutputOverwritesAnInputUnderAnyName() throws IOException {
        byte[] before = Files.readAllBytes(data);
        Path symbolic = Files.createSymbolicLink(dir.resolve("symbolic.pcapng"), data);
        Path hard = Files.createLink(dir.resolve("hard.pcapng"), data);
        for (Path output : List.of(meta, data, symbolic, hard, dir.resolve("./in.sigmf-data"))) {
            for (String flag : List.of("-o", "--summary", "--annotations")) {
                Cli.run("decode", meta, flag, output).refused(flag, "would overwrite the input");
            }
        }
        assertThat(data).hasBinaryContent(before);
    }

    @Test
    void anInputThatCannotBeReadIsProtectedToo() throws IOException {
        Path unknown = Files.writeString(dir.resolve("unknown.dat"), "precious");

        assertThat(Cli.run("decode", meta, unknown, "--summary", unknown).err()).contains("would overwrite");
        assertThat(unknown).hasContent("precious");
    }

    @Test
    void noOutputOverwritesAnother() throws IOException {
        Path out = dir.resolve("out");
        Path dangling = Files.createSymbolicLink(dir.resolve("link"), Path.of("out"));

        Cli.run("decode", meta, "-o", out, "--summary", dangling).refused("--summary", "would overwrite -o");
        Cli.run("decode", meta, "-o", "-", "--json").refused("standard output");
        Cli.run("decode", meta, "-o", dir.resolve("no/such.pcapng")).refused("no folder");
        assertThat(out).doesNotExist();
    }

    @Test
    void pcapngDoesNotReplaceARecordingThatAGlobPutAfterTheFlag() throws IOException {
        Path first = Files.copy(data, dir.resolve("a.cf32"));

        Cli.run("decode", "-o", first, meta).refused("a.cf32", ".pcapng");
        assertThat(first).hasSameBinaryContentAs(data);
    }
}
