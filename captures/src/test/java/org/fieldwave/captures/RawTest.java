package org.fieldwave.captures;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.fieldwave.captures.Fixtures.allocatedBy;
import static org.fieldwave.captures.Fixtures.assertRefused;
import static org.fieldwave.captures.Fixtures.bytesOf;
import static org.fieldwave.captures.Fixtures.gzip;
import static org.fieldwave.captures.Fixtures.noise;
import static org.fieldwave.captures.Fixtures.only;
import static org.fieldwave.captures.Fixtures.piped;
import static org.fieldwave.captures.Fixtures.tar;
import static org.fieldwave.captures.Fixtures.tool;
import static org.fieldwave.captures.Fixtures.user;

import java.io.IOException;
import java.io.OutputStream;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.concurrent.FutureTask;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorOutputStream;
import org.fieldwave.captures.iq.FileName;
import org.fieldwave.captures.iq.Overrides;
import org.fieldwave.captures.iq.Recording;
import org.fieldwave.dsp.SampleBlock;
import org.fieldwave.dsp.SampleFormat;
import org.fieldwave.dsp.SampleSource;
import org.fieldwave.dsp.StreamInfo;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RawTest {
    private final List<String> warnings = new ArrayList<>();

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({
        "g001_433.92M_250k.cu8, cu8, 250e3, 433.92e6,",
        "g002_2425M_4000k.CS16, ci16, 4e6, 2425e6,",
        "gqrx_20240531_120102_2425000000_4000000_fc.raw, cf32, 4e6, 2425e6, 2024-05-31T12:01:02Z",
        "HackRF-20240531_120102-2_425GHz-2_5MSps-2MHz.complex16s, ci8, 2.5e6, 2425e6,",
        "RTL-SDR-20240531_120102-433_92MHz-250KSps.complex16u, cu8, 250e3, 433.92e6,",
        "a.complex32s, ci16, 0, 0,",
        "a.complex32u, cu16, 0, 0,",
        "a.complex, cf32, 0, 0,",
        "a.cfile, cf32, 0, 0,",
        "a.ri16_be, ri16_be, 0, 0,",
        "baseband_9216000Hz_12-01-02_31-05-2024.wav, none, 0, 9216e3,",
        "SDRSharp_20240531_120102Z_2425000000Hz_IQ.wav, none, 0, 2425e6, 2024-05-31T12:01:02Z",
        "HDSDR_20240531_120102Z_7100kHz_RF.wav, none, 0, 7100e3, 2024-05-31T12:01:02Z",
        "gr-ieee802-15-4-4msps.ci16, ci16, 4e6, 0,",
        "plant_2.44GHz_20Msps_15MHz.cs8, ci8, 20e6, 2440e6,",
        "zigbee_4M.cf32, cf32, 0, 0,",
        "wide_20MHz.cf32, cf32, 0, 0,",
        "first_100k.cf32, cf32, 0, 0,",
        "from_2405MHz_to_2480MHz.bin, none, 0, 0,",
        "usrp_samples.dat, none, 0, 0,"
    })
    void namesSayWhatTheyMeanAndNoMore(String name, String format, double rateHz, double centerHz, Instant start) {
        assertThat(FileName.parse(name))
                .isEqualTo(new FileName(user(format, rateHz, centerHz), Optional.ofNullable(start)));
    }

    @Test
    void whatIsUnknownNamesItsFlag() throws IOException {
        assertRefused(Files.write(folder.resolve("a.dat"), noise(800)), Overrides.NONE, "--format", "--rate");
        assertRefused(folder.resolve("a.dat"), user("", 4e6, 0), "--format");
        assertRefused(Files.write(folder.resolve("a.cf32"), noise(800)), Overrides.NONE, "--rate");
        assertRefused(Files.write(folder.resolve("a.pcap"), noise(800)), Overrides.NONE, "not a .pcap");
        assertRefused(folder.resolve("absent"), Overrides.NONE, "no such file");
    }

    @Test
    void flagsWinOverTheName() throws IOException {
        Path file = Files.write(folder.resolve("g_433M_250k.cu8"), noise(800));

        assertThat(only(open(file, user("ci16", 4e6, 2405e6)))
                        .segments()
                        .getFirst()
                        .info())
                .isEqualTo(new StreamInfo(SampleFormat.CI16, 4e6, OptionalDouble.of(2405e6)));
    }

    @ParameterizedTest
    @ValueSource(strings = {"file", "pipe", "gzip"})
    void aCutOffSampleIsLeftOutWithOneWarning(String way) throws Exception {
        byte[] bytes = noise(4003);
        Path file =
                switch (way) {
                    case "file" -> Files.write(folder.resolve("a.ci16"), bytes);
                    case "pipe" -> piped(folder.resolve("a.ci16"), bytes);
                    default -> Files.write(folder.resolve("a.ci16.gz"), gzip(bytes));
                };
        try (Input input = open(file, user("", 4e6, 0))) {
            assertThat(bytesOf(only(input), 10, Long.MAX_VALUE, 64)).isEqualTo(Arrays.copyOfRange(bytes, 40, 4000));
            assertThat(only(input).rereadable()).isEqualTo(!way.equals("pipe"));
        }
        assertThat(warnings).singleElement().asString().contains("a.ci16", "cut off", "1000 whole samples");
    }

    @Test
    void aPipeCannotBeReadTwice() throws Exception {
        try (Input input = open(piped(folder.resolve("p"), noise(400)), user("ci8", 4e6, 0))) {
            assertThat(bytesOf(only(input))).isEqualTo(noise(400));
            assertThatThrownBy(() -> bytesOf(only(input))).hasMessageContaining("cannot be read twice");
        }
    }

    @Test
    void closingEndsAReadFromAStalledPipe() throws Exception {
        Path pipe = folder.resolve("p");
        tool("mkfifo", pipe);
        try (RandomAccessFile writer = new RandomAccessFile(pipe.toFile(), "rw")) {
            writer.write(noise(1000));
            Input input = open(pipe, user("ci8", 4e6, 0));
            SampleBlock block = new SampleBlock(0, SampleFormat.CI8, 0, 4096);
            SampleSource source = only(input).segments().getFirst().open();
            FutureTask<Boolean> read = new FutureTask<>(() -> source.read(block));
            Thread.ofPlatform().daemon().start(read);
            Thread.sleep(100); // Lets the read start waiting; the result is the same if it has not.
            input.close();

            assertThat(read.get()).isTrue();
            assertThat(block.count()).isEqualTo(500);
        }
    }

    @Test
    void urhsCompressedFileIsFloats() throws IOException {
        Path file = folder.resolve("a.coco");
        try (OutputStream out = new BZip2CompressorOutputStream(Files.newOutputStream(file))) {
            out.write(tar(List.of(Map.entry("tmp/tmpfile", noise(800)))));
        }
        try (Input input = open(file, user("", 4e6, 0))) {
            assertThat(only(input).sampleCount()).hasValue(100);
            assertThat(bytesOf(only(input))).isEqualTo(noise(800));
        }
    }

    @Test
    void samplesBeyondFourGigabytesAreReached() throws IOException {
        Path file = folder.resolve("a.ci8");
        try (RandomAccessFile sparse = new RandomAccessFile(file.toFile(), "rw")) {
            sparse.seek(10_000_000_000L);
            sparse.write(noise(200));
        }
        Recording recording = only(open(file, user("", 4e6, 0)));

        assertThat(recording.sampleCount()).hasValue(5_000_000_100L);
        assertThat(bytesOf(recording, 5_000_000_000L, Long.MAX_VALUE, 64)).isEqualTo(noise(200));
    }

    @Test
    void readingAllocatesNothingForABlock() throws IOException {
        int blocks = 2000;
        Path file = Files.write(folder.resolve("a.ci16"), new byte[4 * 2048 * blocks]);
        SampleBlock block = new SampleBlock(0, SampleFormat.CI16, 0, 2048);
        try (SampleSource source =
                only(open(file, user("", 4e6, 0))).segments().getFirst().open()) {
            source.read(block);
            long bytes = allocatedBy(() -> {
                for (int n = 1; n < blocks; n++) {
                    source.read(block);
                }
            });
            assertThat(block.endSample()).isEqualTo(2048L * blocks);
            assertThat(bytes / blocks).as("less than one object a block").isLessThan(16);
        }
    }

    private Input open(Path file, Overrides user) {
        return Input.open(file, user, warnings::add);
    }
}
