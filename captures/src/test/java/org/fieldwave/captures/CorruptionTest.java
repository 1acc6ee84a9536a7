package org.fieldwave.captures;

import static java.nio.ByteOrder.BIG_ENDIAN;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.fieldwave.captures.Fixtures.bytesOf;
import static org.fieldwave.captures.Fixtures.gzip;
import static org.fieldwave.captures.Fixtures.noise;
import static org.fieldwave.captures.Fixtures.tar;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.fieldwave.captures.iq.Overrides;
import org.fieldwave.captures.iq.Recording;
import org.fieldwave.captures.packets.LinkType;
import org.fieldwave.captures.packets.PacketReader;
import org.fieldwave.captures.packets.WpanPacket;
import org.fieldwave.dsp.InputException;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** However a file is damaged, it is read or refused in one line; nothing else is thrown, and nothing hangs. */
class CorruptionTest {
    private static final int TRIES = Integer.getInteger("fieldwave.corruptions", 250);
    private static final byte[] TELLING_BYTES = {0, -1, 127, -128, '9', '-', 'e', '"', ',', '\n', '[', '{'};

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(
            strings = {
                "sigmf-meta",
                "sigmf",
                "sigmf.gz",
                "sigmf.xz",
                "sigmf.zip",
                "wav",
                "wav.gz",
                "csv",
                "txt",
                "pcap",
                "pcapng",
                "tap"
            })
    void damageIsReadAroundOrRefused(String extension) throws IOException {
        Files.write(folder.resolve("a.sigmf-data"), noise(400));
        Path file = folder.resolve("a." + extension);
        byte[] whole = example(extension);
        assertThat(readAll(Files.write(file, whole))).isPositive();

        Random random = new Random(extension.hashCode());
        int refused = 0;
        for (int n = 0; n < TRIES; n++) {
            byte[] bytes = Arrays.copyOf(whole, n % 4 == 0 ? 1 + random.nextInt(whole.length) : whole.length);
            for (int changes = n % 4; changes > 0; changes--) {
                bytes[random.nextInt(bytes.length)] = random.nextBoolean()
                        ? TELLING_BYTES[random.nextInt(TELLING_BYTES.length)]
                        : (byte) random.nextInt();
            }
            try {
                readAll(Files.write(file, bytes));
            } catch (InputException e) {
                assertThat(e.getMessage()).contains(folder.toString()).doesNotContain("\n", "Exception");
                refused++;
            }
        }
        assertThat(refused).isPositive();
    }

    private byte[] example(String extension) throws IOException {
        byte[] meta = Fixtures.meta(
                "'core:offset': 10, 'core:num_channels': 2, 'core:trailing_bytes': 8,",
                "{'core:sample_start': 10, 'core:header_bytes': 8, 'core:datetime': '2024-05-31T12:00:00Z'},"
                        + "{'core:sample_start': 20, 'core:global_index': 999999999999999999, 'core:frequency': 1e9}");
        List<Map.Entry<String, byte[]>> files = List.of(
                Map.entry("long".repeat(30) + ".sigmf-meta", meta),
                Map.entry("long".repeat(30) + ".sigmf-data", noise(400)));
        return switch (extension) {
            case "sigmf-meta" -> meta;
            case "sigmf" -> tar(files);
            case "sigmf.gz" -> gzip(tar(files));
            case "sigmf.xz" -> Fixtures.xz(tar(files));
            case "sigmf.zip" -> Fixtures.zip(files);
            case "wav" -> WavTest.example();
            case "wav.gz" -> gzip(WavTest.example());
            case "csv" ->
                new CsvTest.Export("Time,A\n(us),(mV)\n", "%4$f,%5$f").text(8).getBytes(UTF_8);
            case "txt" ->
                new CsvTest.Export("; Sample rate: 2.5e2 MHz\nA (mV)\n", "%5$f")
                        .text(4)
                        .getBytes(UTF_16LE);
            case "pcap" -> PacketsTest.pcap(BIG_ENDIAN, 0xA1B2C3D4, LinkType.WPAN_WITH_FCS, 10);
            case "pcapng" -> PacketsTest.twoSections();
            default -> Files.readAllBytes(PacketsTest.write(folder.resolve("whole"), 2));
        };
    }

    private static long readAll(Path file) throws IOException {
        long read = 0;
        try (Input input = Input.open(file, Overrides.NONE, _ -> {})) {
            for (Recording recording : input.recordings()) {
                read += bytesOf(recording).length;
            }
            if (input.holdsPackets()) {
                try (PacketReader reader = input.packets()) {
                    WpanPacket wpan = new WpanPacket();
                    while (reader.next()) {
                        read += wpan.wrap(reader.packet()) ? 1 : 0;
                    }
                }
            }
        }
        return read;
    }
}
