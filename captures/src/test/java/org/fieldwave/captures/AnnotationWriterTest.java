package org.fieldwave.captures;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.fieldwave.captures.Fixtures.assertRefused;
import static org.fieldwave.captures.Fixtures.bytesOf;
import static org.fieldwave.captures.Fixtures.gzip;
import static org.fieldwave.captures.Fixtures.noise;
import static org.fieldwave.captures.Fixtures.only;
import static org.fieldwave.captures.Fixtures.tar;
import static org.fieldwave.captures.Fixtures.user;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import org.fieldwave.captures.iq.Annotation;
import org.fieldwave.captures.iq.Overrides;
import org.fieldwave.captures.iq.Recording;
import org.fieldwave.captures.sigmf.AnnotationWriter;
import org.fieldwave.dsp.SampleFormat;
import org.fieldwave.dsp.StreamInfo;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AnnotationWriterTest {
    private static final Overrides FLAGS = user("", 4e6, 2425e6);

    @TempDir
    Path folder;

    @Test
    void theUsersMetadataIsKeptAndARerunAddsNothingTwice() throws IOException {
        Files.write(folder.resolve("a.sigmf-data"), noise(4000));
        Path meta = Files.writeString(folder.resolve("a.sigmf-meta"), """
                {"annotations": [{"core:sample_start": 1005, "core:label": "early"},
                                 {"core:sample_start": 1900, "core:label": "late", "my:note": [1]}],
                 "global": {"core:datatype": "ci16_le", "core:offset": 1000, "core:author": "Müller",
                            "my:exact": 0.10000000000000000000001},
                 "captures": [{"core:sample_start": 1000, "my:gain": 3}], "extra": true}""");
        Files.setPosixFilePermissions(meta, PosixFilePermissions.fromString("rw-------"));

        annotate(meta, meta);
        JsonNode json = annotate(meta, meta);

        assertThat(json.findValuesAsText("core:label")).containsExactly("early", "Data", "late");
        assertThat(json.at("/annotations/1").toString())
                .contains("start\":1010,", "count\":20,", "lower_edge\":2424000000,", "upper_edge\":2426000000,");
        assertThat(json.at("/captures/0/core:frequency").asDouble()).isEqualTo(2425e6);
        assertThat(meta).content(UTF_8).contains("Müller", "0.10000000000000000000001", "my:note", "my:gain", "extra");
        assertThat(Files.getPosixFilePermissions(meta)).hasSize(2);
        assertThat(folder.toFile().list()).hasSize(2);
    }

    @ParameterizedTest
    @CsvSource({
        "a.ci16, a.sigmf-meta",
        "a.wav, a.sigmf-meta",
        "a.sigmf, a.sigmf-meta",
        "a.sigmf-meta, b.sigmf-meta",
        "a.sigmf-meta, elsewhere/a.sigmf-meta",
        "a.wav, elsewhere/b.sigmf-meta"
    })
    void theMetadataLeadsToTheSameSamples(String name, String metaName) throws IOException {
        Files.createDirectory(folder.resolve("elsewhere"));
        Path file = record(name);
        byte[] samples = bytesOf(only(Input.open(file, FLAGS, _ -> {})));
        Path meta = folder.resolve(metaName);

        annotate(file, meta);
        assertThat(annotate(file, meta).get("annotations")).hasSize(1);
        Recording described = only(Input.open(meta, Overrides.NONE, _ -> {}));
        assertThat(bytesOf(described)).isEqualTo(samples);
        assertThat(described.segments().getFirst().info())
                .isEqualTo(new StreamInfo(SampleFormat.CI16, 4e6, OptionalDouble.of(2425e6)));
    }

    @Test
    void annotatingChangesNothingInHowTheRecordingIsRead() throws IOException {
        Path raw = record("a.ci16");
        annotate(raw, folder.resolve("a.sigmf-meta"));

        assertRefused(raw, Overrides.NONE, "--rate");
    }

    @ParameterizedTest
    @CsvSource({"a.sigmf-meta, a.sigmf-meta, 2", "b.sigmf, b.d_y.ch1.sigmf-meta, 1"})
    void noChannelOrMemberReplacesTheAnnotationsOfAnother(String name, String metaName, int count) throws IOException {
        byte[] meta = Fixtures.meta("'core:num_channels': 2,", "");
        Files.write(folder.resolve("a.sigmf-meta"), meta);
        Files.write(folder.resolve("a.sigmf-data"), noise(80));
        Files.write(
                folder.resolve("b.sigmf"),
                tar(List.of(
                        Map.entry("d/x.sigmf-meta", meta), Map.entry("d/x.sigmf-data", noise(80)),
                        Map.entry("d/y.sigmf-meta", meta), Map.entry("d/y.sigmf-data", noise(80)))));

        for (Recording recording :
                Input.open(folder.resolve(name), FLAGS, _ -> {}).recordings()) {
            try (AnnotationWriter writer = AnnotationWriter.create(AnnotationWriter.besides(recording), recording)) {
                writer.add(new Annotation(1, 2, 3, 4, "Data", ""));
            }
        }

        assertThat(new ObjectMapper()
                        .readTree(folder.resolve(metaName).toFile())
                        .get("annotations"))
                .hasSize(count);
    }

    @Test
    void nothingElseIsOverwritten() throws IOException {
        Path raw = record("a.ci16");
        Path other = record("a.sigmf-meta");
        byte[] before = Files.readAllBytes(other);

        assertThat(AnnotationWriter.besides(only(Input.open(raw, FLAGS, _ -> {}))))
                .isEqualTo(other);
        assertThatThrownBy(() -> annotate(raw, other)).hasMessageContaining("another recording");
        assertThatThrownBy(() -> annotate(raw, raw)).hasMessageContaining(".sigmf-meta");
        assertThatThrownBy(() -> annotate(raw, Files.createSymbolicLink(folder.resolve("b.sigmf-meta"), raw)))
                .hasMessageContaining("holds the samples");
        assertThat(other).hasBinaryContent(before);
    }

    @Test
    void samplesThatAreNotInAPlainFileGetMetadataOnly() throws IOException {
        Path file = Files.write(folder.resolve("a.ci16.gz"), gzip(noise(400)));

        assertThat(annotate(file, folder.resolve("a.sigmf-meta"))
                        .at("/global/core:metadata_only")
                        .asBoolean())
                .isTrue();
    }

    private Path record(String name) throws IOException {
        StreamInfo info = new StreamInfo(SampleFormat.CI16, 4e6, OptionalDouble.empty());
        try (RecordingWriter writer = RecordingWriter.create(folder.resolve(name), info)) {
            writer.write(new float[] {0.1f, 0.2f}, new float[] {0.3f, 0.4f}, 2);
        }
        return folder.resolve(name);
    }

    private static JsonNode annotate(Path file, Path meta) throws IOException {
        try (Input input = Input.open(file, FLAGS, _ -> {});
                AnnotationWriter writer = AnnotationWriter.create(meta, only(input))) {
            writer.add(new Annotation(10, 20, 2424e6, 2426e6, "Data", "a frame"));
        }
        return new ObjectMapper().readTree(meta.toFile());
    }
}
