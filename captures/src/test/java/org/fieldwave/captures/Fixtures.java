package org.fieldwave.captures;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.sun.management.ThreadMXBean;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.FutureTask;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveOutputStream;
import org.fieldwave.captures.io.FilePaths;
import org.fieldwave.captures.iq.FileName;
import org.fieldwave.captures.iq.Overrides;
import org.fieldwave.captures.iq.Recording;
import org.fieldwave.captures.iq.Segment;
import org.fieldwave.dsp.InputException;
import org.fieldwave.dsp.SampleBlock;
import org.fieldwave.dsp.SampleFormat;
import org.fieldwave.dsp.SampleSource;
import org.tukaani.xz.LZMA2Options;
import org.tukaani.xz.XZOutputStream;

/** What the tests of this module share. */
final class Fixtures {
    interface Work {
        void run() throws IOException;
    }

    private Fixtures() {}

    static byte[] noise(int length) {
        byte[] bytes = new byte[length];
        new Random(length).nextBytes(bytes);
        return bytes;
    }

    static byte[] join(byte[]... parts) {
        ByteArrayOutputStream all = new ByteArrayOutputStream();
        Arrays.stream(parts).forEach(all::writeBytes);
        return all.toByteArray();
    }

    static Overrides user(String format, double rateHz, double centerHz) {
        return new Overrides(SampleFormat.parse(format), FileName.positive(rateHz), FileName.positive(centerHz));
    }

    static Recording only(Input input) {
        assertThat(input.recordings()).hasSize(1);
        return input.recordings().getFirst();
    }

    static byte[] bytesOf(Recording recording) throws IOException {
        return bytesOf(recording, 0, Long.MAX_VALUE, 100);
    }

    /** Also holds the blocks to their numbering. */
    static byte[] bytesOf(Recording recording, long from, long to, int blockSamples) throws IOException {
        ByteArrayOutputStream all = new ByteArrayOutputStream();
        SampleFormat format = recording.segments().getFirst().info().format();
        SampleBlock block = new SampleBlock(0, format, 3, blockSamples);
        for (Segment segment : recording.segments()) {
            try (SampleSource source = segment.open(from, to)) {
                while (source.read(block)) {
                    assertThat(block.firstSample()).isEqualTo(from + all.size() / format.bytesPerSample());
                    byte[] bytes = new byte[block.count() * format.bytesPerSample()];
                    block.spaceBytes().clear().get(bytes);
                    all.writeBytes(bytes);
                }
            }
        }
        return all.toByteArray();
    }

    static void assertRefused(Path file, Overrides user, String... words) {
        assertThatThrownBy(() -> Input.open(file, user, _ -> {}))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(FilePaths.withoutExtension(FilePaths.nameOf(file)))
                .hasMessageContainingAll(words)
                .hasMessageNotContaining("\n");
    }

    static Path shared(String name) {
        Path path = Path.of(System.getProperty("fieldwave.root"), "../shared", name);
        assumeTrue(Files.exists(path), "../shared is absent");
        return path;
    }

    /** What the program prints; it must succeed. */
    static List<String> tool(Object... command) throws IOException, InterruptedException {
        Process process = new ProcessBuilder(
                        Arrays.stream(command).map(Object::toString).toList())
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start();
        String out = new String(process.getInputStream().readAllBytes(), UTF_8);
        assertThat(process.waitFor()).as(command[0] + " exit status").isZero();
        return out.lines().toList();
    }

    /** A named pipe that gives these bytes, a few at a time, to its first reader. */
    static Path piped(Path pipe, byte[] bytes) throws IOException, InterruptedException {
        tool("mkfifo", pipe);
        Thread.ofPlatform().daemon().start(new FutureTask<>(() -> {
            try (OutputStream out = Files.newOutputStream(pipe)) {
                for (int at = 0; at < bytes.length; at += 7) {
                    out.write(bytes, at, Math.min(7, bytes.length - at));
                }
            }
            return pipe;
        }));
        return pipe;
    }

    static byte[] tar(List<Map.Entry<String, byte[]>> files) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (TarArchiveOutputStream tar = new TarArchiveOutputStream(bytes)) {
            tar.setLongFileMode(TarArchiveOutputStream.LONGFILE_POSIX);
            for (Map.Entry<String, byte[]> file : files) {
                TarArchiveEntry entry = new TarArchiveEntry(file.getKey());
                entry.setSize(file.getValue().length);
                entry.setModTime(0);
                tar.putArchiveEntry(entry);
                tar.write(file.getValue());
                tar.closeArchiveEntry();
            }
        }
        return bytes.toByteArray();
    }

    static byte[] gzip(byte[] plain) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(bytes)) {
            out.write(plain);
        }
        return bytes.toByteArray();
    }

    static byte[] xz(byte[] plain) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (OutputStream out = new XZOutputStream(bytes, new LZMA2Options(0))) {
            out.write(plain);
        }
        return bytes.toByteArray();
    }

    static byte[] zip(List<Map.Entry<String, byte[]>> files) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
            for (Map.Entry<String, byte[]> file : files) {
                ZipEntry entry = new ZipEntry(file.getKey());
                entry.setTime(0);
                zip.putNextEntry(entry);
                zip.write(file.getValue());
            }
        }
        return bytes.toByteArray();
    }

    /** Metadata for ci16 at 1 Msps, with ' for ". */
    static byte[] meta(String moreGlobal, String captures) {
        return ("{'global': {'core:datatype': 'ci16_le', 'core:sample_rate': 1e6, " + moreGlobal
                        + " 'core:version': '1.2.0'},\n'captures': [" + captures + "],\n'annotations': []}")
                .replace('\'', '"')
                .getBytes(UTF_8);
    }

    static long allocatedBy(Work work) throws IOException {
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        long before = threads.getCurrentThreadAllocatedBytes();
        work.run();
        return threads.getCurrentThreadAllocatedBytes() - before;
    }
}
