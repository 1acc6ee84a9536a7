package org.fieldwave.captures;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.fieldwave.captures.Fixtures.bytesOf;
import static org.fieldwave.captures.Fixtures.join;
import static org.fieldwave.captures.Fixtures.noise;
import static org.fieldwave.captures.Fixtures.only;
import static org.fieldwave.captures.Fixtures.tool;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.fieldwave.captures.iq.Annotation;
import org.fieldwave.captures.iq.Overrides;
import org.fieldwave.captures.iq.Provenance;
import org.fieldwave.captures.iq.Recording;
import org.fieldwave.captures.iq.Segment;
import org.fieldwave.dsp.SampleBlock;
import org.fieldwave.dsp.SampleFormat;
import org.fieldwave.dsp.SampleSource;
import org.fieldwave.dsp.StreamInfo;
import org.fieldwave.dsp.kernel.SampleDecoder;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RecordingWriterTest {
    private static final Instant START = Instant.parse("2024-05-31T12:00:00.250Z");
    private static final Provenance PROVENANCE = new Provenance(Optional.of(START), "a test", "no radio");
    private static final StreamInfo INFO = new StreamInfo(SampleFormat.CI16, 1e6, OptionalDouble.of(2425e6));

    private final List<String> warnings = new ArrayList<>();

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({
        "a.sigmf-meta, ci16, 2425e6",
        "a.sigmf-data, cf32_be, 2425e6",
        "a.sigmf, ru8, 9.216e6",
        "a b.sigmf, cu16, 2425e6",
        "a.wav, ci16, 2425e6",
        "a.wav, cf32, 5.8e9",
        "a.wav, ri24, 2425e6",
        "a.WAV, ci8, 2425e6"
    })
    void whatIsWrittenIsReadBack(String name, String format, double centerHz) throws IOException {
        int count = 40_001;
        float[] i = new float[count];
        float[] q = new float[count];
        for (int n = 0; n < count; n++) {
            i[n] = (float) Math.cos(n) / 2;
            q[n] = (float) Math.sin(n) / 2;
        }
        StreamInfo info = new StreamInfo(SampleFormat.parse(format).orElseThrow(), 4e6, OptionalDouble.of(centerHz));
        Path file = folder.resolve(name);
        try (RecordingWriter writer = RecordingWriter.create(file, info, PROVENANCE)) {
            writer.write(i, q, count);
        }

        Segment segment = read(file).segments().getFirst();
        SampleBlock block = new SampleBlock(0, segment.info().format(), 0, count + 1);
        try (SampleSource source = segment.open()) {
            source.read(block);
        }
        float[] readI = new float[block.count()];
        float[] readQ = info.format().complex() ? new float[count] : q;
        new SampleDecoder(segment.info().format()).decode(block.space(), 0, count, readI, readQ, 0);
        assertThat(readI).containsExactly(i, within(0.005f));
        assertThat(readQ).containsExactly(q, within(0.005f));
        assertThat(segment.info().centerHz()).hasValue(centerHz);
        assertThat(segment.timeAt(0).orElseThrow().getEpochSecond()).isEqualTo(START.getEpochSecond());
        assertThat(warnings).isEmpty();
        assertThat(folder.toFile().list()).hasSameSizeAs(RecordingWriter.filesOf(file));
    }

    @ParameterizedTest
    @ValueSource(strings = {"a.sigmf-meta", "a.sigmf"})
    void blocksKeepTheirBytesAndGaps(String name) throws IOException {
        Path file = folder.resolve(name);
        try (RecordingWriter writer = RecordingWriter.create(file, INFO, PROVENANCE)) {
            writer.write(blockAt(5000, true));
            writer.write(blockAt(5100, false));
            writer.write(blockAt(5900, true));
            writer.write(blockAt(6000, true));
        }

        List<Segment> segments = read(file).segments();
        assertThat(segments).extracting(Segment::firstSample).containsExactly(0L, 200L, 300L);
        assertThat(segments.get(1).timeAt(200)).hasValue(START.plusNanos(900_000));
        assertThat(bytesOf(read(file))).isEqualTo(join(noise(400), noise(400), noise(400), noise(400)));
    }

    @Test
    void tarSeesOnlyThePairInAnArchive() throws Exception {
        Path file = folder.resolve("a.sigmf");
        try (RecordingWriter writer = RecordingWriter.create(file, INFO)) {
            writer.write(blockAt(0, true));
            writer.annotate(new Annotation(50, 5, 1, 2, "second", ""));
            writer.annotate(new Annotation(10, 5, 1, 2, "first", ""));
        }

        assertThat(tool("tar", "xvf", file, "-C", folder)).containsExactly("a/a.sigmf-data", "a/a.sigmf-meta");
        assertThat(folder.resolve("a/a.sigmf-data")).hasBinaryContent(noise(400));
        assertThat(new ObjectMapper()
                        .readTree(folder.resolve("a/a.sigmf-meta").toFile())
                        .findValuesAsText("core:label"))
                .containsExactly("first", "second");
    }

    @ParameterizedTest
    @ValueSource(strings = {"a.sigmf-meta", "a.sigmf", "a.wav"})
    void aRecordingThatIsNeverClosedCanBeRead(String name) throws IOException {
        try (RecordingWriter writer = RecordingWriter.create(folder.resolve(name), INFO)) {
            writer.write(blockAt(0, true));
            assertThat(bytesOf(read(folder.resolve(name)))).isEqualTo(noise(400));
        }
    }

    @Test
    void aNameThatWouldMisleadIsRefusedBeforeAnyFileIsMade() {
        StreamInfo unsigned = new StreamInfo(SampleFormat.parse("cu16").orElseThrow(), 1e6, OptionalDouble.empty());

        assertThatThrownBy(() -> RecordingWriter.create(folder.resolve("a.sigmf.gz"), INFO))
                .hasMessageContaining(".gz");
        assertThatThrownBy(() -> RecordingWriter.create(folder.resolve("a.wav"), unsigned))
                .hasMessageContaining("--format");
        assertThat(folder).isEmptyDirectory();
    }

    @Test
    void whatFitsOnAFullDiskStaysReadable() throws Exception {
        List<String> failures = tool(
                "bash",
                "-c",
                "ulimit -f 101; exec \"$@\"",
                "bash",
                Path.of(System.getProperty("java.home"), "bin/java"),
                "--add-opens=java.base/jdk.internal.misc=ALL-UNNAMED",
                "-XX:-UsePerfData",
                "-cp",
                System.getProperty("java.class.path"),
                FillsTheDisk.class.getName(),
                folder);

        assertThat(failures).hasSize(4).allMatch(line -> line.startsWith("cannot write " + folder));
        assertThat(tool("tshark", "-r", folder.resolve("a.pcapng"), "-Y", "wpan.fcs_ok == 1"))
                .hasSizeGreaterThan(700);
        for (String name : FillsTheDisk.RECORDINGS) {
            assertThat(read(folder.resolve(name)).sampleCount().orElseThrow()).isGreaterThan(25_000);
        }
        assertThat(warnings).isEmpty();
    }

    /** Runs in a process whose files may not grow large. */
    static final class FillsTheDisk {
        static final List<String> RECORDINGS = List.of("a.sigmf-meta", "a.sigmf", "a.wav");

        private FillsTheDisk() {}

        public static void main(String[] args) {
            attempt(() -> PacketsTest.write(Path.of(args[0], "a.pcapng"), 10_000));
            for (String name : RECORDINGS) {
                attempt(() -> {
                    try (RecordingWriter writer = RecordingWriter.create(Path.of(args[0], name), INFO)) {
                        writer.write(new float[100_000], new float[100_000], 100_000);
                    }
                });
            }
        }

        private static void attempt(Fixtures.Work work) {
            try {
                work.run();
            } catch (IOException e) {
                System.out.println(e.getMessage());
            }
        }
    }

    private Recording read(Path file) {
        return only(Input.open(file, Overrides.NONE, warnings::add));
    }

    private static SampleBlock blockAt(long firstSample, boolean gap) {
        SampleBlock block = new SampleBlock(0, SampleFormat.CI16, 4, 128);
        block.spaceBytes().put(noise(400));
        block.filled(firstSample, 100);
        if (gap) {
            block.markGap();
        }
        return block;
    }
}
