package org.fieldwave.captures;

import static java.nio.ByteOrder.BIG_ENDIAN;
import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.fieldwave.captures.Fixtures.allocatedBy;
import static org.fieldwave.captures.Fixtures.gzip;
import static org.fieldwave.captures.Fixtures.join;
import static org.fieldwave.captures.Fixtures.noise;
import static org.fieldwave.captures.Fixtures.piped;
import static org.fieldwave.captures.Fixtures.shared;
import static org.fieldwave.captures.Fixtures.tool;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.zip.CRC32;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.fieldwave.captures.io.ByteStream;
import org.fieldwave.captures.io.Output;
import org.fieldwave.captures.iq.Overrides;
import org.fieldwave.captures.packets.FcsKind;
import org.fieldwave.captures.packets.LinkType;
import org.fieldwave.captures.packets.Packet;
import org.fieldwave.captures.packets.PacketReader;
import org.fieldwave.captures.packets.PcapngWriter;
import org.fieldwave.captures.packets.TapHeader;
import org.fieldwave.captures.packets.WpanPacket;
import org.fieldwave.dsp.InputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PacketsTest {
    /** A beacon request, from a real Zigbee network. */
    private static final byte[] FRAME = HexFormat.of().parseHex("03086bffffffff07ac83");

    private static final long TIME_NS = 1_717_156_862_123_456_789L;

    private final List<String> warnings = new ArrayList<>();

    @TempDir
    Path folder;

    private record Seen(int linkType, long timeNs, String psdu, boolean fcsOk, int channel) {}

    @Test
    void tsharkReadsWhatWeWriteAndWeReadWhatMergecapMakesOfIt() throws Exception {
        Path file = write(folder.resolve("a.pcapng"), 1);
        List<Object> command = new ArrayList<>(List.of("tshark", "-r", file, "-Tfields", "-Eseparator=|"));
        for (String field : List.of("ch_num", "lqi", "rss", "ch_freq", "sof_ts", "eof_ts", "asn")) {
            command.add("-ewpan-tap." + field);
        }
        command.addAll(List.of("-ewpan.fcs_ok", "-eframe.time_epoch", "-eframe.comment", "-e_ws.malformed"));
        assertThat(tool(command.toArray()))
                .containsExactly("15|200|-41.5|2.425e+06|1000|513000|1099511627775|1|1717156862.123456789|µ 0|");

        Path merged = folder.resolve("merged.pcapng");
        tool("mergecap", "-w", merged, file, write(folder.resolve("b.pcapng"), 2));
        assertThat(read(merged)).extracting(Seen::timeNs).containsExactly(TIME_NS, TIME_NS, TIME_NS + 1);
    }

    @Test
    void everyTapValueComesBack() throws IOException {
        try (PacketReader reader = new PacketReader(ByteStream.open(write(folder.resolve("a"), 1)), warnings::add)) {
            WpanPacket wpan = new WpanPacket();
            assertThat(reader.next() && wpan.wrap(reader.packet())).isTrue();
            assertThat(wpan.tap()).usingRecursiveComparison().isEqualTo(fullTap());
        }
    }

    @ParameterizedTest
    @CsvSource({
        "zigbee_hue_association.pcap, 348, 348, 25",
        "zigbee_control4.pcap, 407, 377, -1",
        "whart_dust_ch11_2nodes.pcap, 2774, 2774, 11",
        "whart_dust_ch11_a.pcapng, 446, 446, 11"
    })
    void realCapturesGiveTheirFrames(String name, int frames, int good, int channel) throws IOException {
        List<Seen> seen = read(shared("real/packets/" + name));

        assertThat(seen).hasSize(frames).filteredOn(Seen::fcsOk).hasSize(good);
        assertThat(seen.getFirst().channel()).isEqualTo(channel);
    }

    @Test
    void otherLinkTypesAreReadWithTsharksTimes() throws Exception {
        Path file = shared("real/packets/hartip_gateway.pcap");
        List<Long> times = tool("tshark", "-r", file, "-Tfields", "-eframe.time_epoch").stream()
                .map(time -> Long.parseLong(time.replace(".", "")))
                .toList();

        assertThat(read(file))
                .allMatch(seen -> seen.linkType() == LinkType.ETHERNET)
                .extracting(Seen::timeNs)
                .isEqualTo(times);
    }

    @ParameterizedTest
    @CsvSource({"true, 0xA1B2C3D4, 195, 10, 1000", "false, 0xA1B23C4D, 230, 8, 1", "true, 0xA1B23C4D, 195, 8, 1"})
    void pcapComesInBothOrdersAndResolutionsWithOrWithoutFcs(
            boolean bigEndian, long magic, int linkType, int captured, int nsPerTick) throws Exception {
        byte[] file = pcap(bigEndian ? BIG_ENDIAN : LITTLE_ENDIAN, (int) magic, linkType, captured);

        assertThat(read(piped(folder.resolve("pipe"), file)))
                .containsExactly(new Seen(linkType, 4_000_000_000_000_000_000L + 7L * nsPerTick, hex(FRAME), true, -1));
    }

    @Test
    void sectionsHaveTheirOwnOrderInterfacesAndClocks() throws IOException {
        assertThat(read(Files.write(folder.resolve("a.pcapng.gz"), gzip(twoSections()))))
                .extracting(Seen::linkType, Seen::timeNs)
                .map(tuple -> tuple.toList().toString())
                .containsExactly("[1, 5000001500]", "[195, 6464843750]", "[230, 5000000001]", "[230, 5000000001]");
    }

    @Test
    void aFrameMayEndInACrc32() throws IOException {
        CRC32 crc = new CRC32();
        crc.update(FRAME);
        byte[] frame = ByteBuffer.allocate(14)
                .order(LITTLE_ENDIAN)
                .put(FRAME)
                .putInt((int) crc.getValue())
                .array();
        Path file = folder.resolve("a");
        try (PcapngWriter writer = PcapngWriter.create(file)) {
            int id = writer.addInterface(LinkType.WPAN_TAP, "");
            writer.write(id, 0, new TapHeader().fcsKind(FcsKind.CRC32), new UnsafeBuffer(frame), 0, 14, "");
            writer.write(id, 0, new TapHeader().fcsKind(FcsKind.CRC32), new UnsafeBuffer(frame), 1, 13, "");
        }
        assertThat(read(file)).extracting(Seen::fcsOk).containsExactly(true, false);
    }

    @Property(seed = "3", tries = 50)
    void packetsOfAnyLengthComeBack(@ForAll @Size(max = 20) List<@IntRange(max = 70_000) Integer> lengths)
            throws IOException {
        Path file = Files.createTempFile("fieldwave", ".pcapng");
        try (PcapngWriter writer = PcapngWriter.create(file)) {
            int id = writer.addInterface(LinkType.USER0, "bus");
            for (int length : lengths) {
                writer.write(id, length, new UnsafeBuffer(noise(length)), 0, length, "c".repeat(length % 7));
            }
        }
        PacketReader reader =
                new PacketReader(ByteStream.of("x", new ByteArrayInputStream(Files.readAllBytes(file))), warnings::add);
        Files.delete(file);
        for (int length : lengths) {
            assertThat(reader.next()).isTrue();
            assertThat(copyOf(reader.packet().data())).isEqualTo(noise(length));
        }
        assertThat(reader.next()).isFalse();
    }

    @Test
    void aCutOffOrDamagedFileGivesThePacketsBeforeTheFault() throws IOException {
        Path file = write(folder.resolve("a.pcapng"), 3);
        byte[] whole = Files.readAllBytes(file);

        assertThat(read(Files.write(file, Arrays.copyOf(whole, whole.length - 5))))
                .hasSize(2);
        whole[whole.length - 1] = 1;
        assertThat(read(Files.write(file, whole))).hasSize(2);
        assertThat(warnings)
                .satisfiesExactly(
                        w -> assertThat(w).contains("cut off"),
                        w -> assertThat(w).contains("damaged"));
        assertThatThrownBy(() -> read(Files.write(file, Arrays.copyOf(whole, 20))))
                .isInstanceOf(InputException.class);
    }

    @Test
    void aClosedPipeIsToldFromAFullDisk() throws Exception {
        Path pipe = folder.resolve("pipe");
        tool("mkfifo", pipe);
        Process reader = new ProcessBuilder("head", "-c1", pipe.toString()).start();

        assertThatThrownBy(() -> write(pipe, 100_000)).matches(e -> Output.isClosedPipe((IOException) e));
        assertThat(reader.waitFor()).isZero();
        assumeTrue(Files.exists(Path.of("/dev/full")), "no /dev/full");
        assertThatThrownBy(() -> write(Path.of("/dev/full"), 1))
                .hasMessageStartingWith("cannot write /dev/full")
                .matches(e -> !Output.isClosedPipe((IOException) e));
    }

    @Test
    void writingAllocatesNothingForAPacket() throws IOException {
        int packets = 10_000;
        TapHeader tap = fullTap();
        DirectBuffer frame = new UnsafeBuffer(FRAME);
        try (PcapngWriter writer = PcapngWriter.create(folder.resolve("a"))) {
            int id = writer.addInterface(LinkType.WPAN_TAP, "");
            writer.write(id, 0, tap, frame, 0, FRAME.length, "warm");
            long bytes = allocatedBy(() -> {
                for (int n = 0; n < packets; n++) {
                    writer.write(id, n, tap, frame, 0, FRAME.length, "a comment");
                }
            });
            assertThat(bytes / packets).as("less than one object a packet").isLessThan(16);
        }
    }

    static Path write(Path file, int packets) throws IOException {
        try (PcapngWriter writer = PcapngWriter.create(file)) {
            int id = writer.addInterface(LinkType.WPAN_TAP, "radio");
            for (int n = 0; n < packets; n++) {
                writer.write(id, TIME_NS + n, fullTap(), new UnsafeBuffer(FRAME), 0, FRAME.length, "µ " + n);
            }
        }
        return file;
    }

    static byte[] pcap(ByteOrder order, int magic, int linkType, int captured) {
        ByteBuffer file = ByteBuffer.allocate(40 + captured).order(order);
        file.putInt(magic)
                .putShort((short) 2)
                .putShort((short) 4)
                .putLong(0)
                .putInt(0xFFFF)
                .putInt(linkType);
        file.putInt((int) 4_000_000_000L).putInt(7).putInt(captured).putInt(FRAME.length);
        return file.put(FRAME, 0, captured).array();
    }

    /** Written word by word; a pair of 16-bit fields is in the order of its section. */
    static byte[] twoSections() {
        return join(
                block(BIG_ENDIAN, 0x0A0D0D0A, 0x1A2B3C4D, 0x0001_0000, -1, -1),
                block(BIG_ENDIAN, 1, 195 << 16, 0, 0x0009_0001, 0x8A00_0000, 0x000E_0008, 0, 5, 0), // 2^-10 s, + 5 s
                block(BIG_ENDIAN, 1, 1 << 16, 0, 0x0009_0001, 0x0900_0000, 0x000E_0008, 0, 5, 0),
                block(BIG_ENDIAN, 6, 1, 0, 1500, 4, 4, 42),
                block(BIG_ENDIAN, 0xBAD, 1, 2, 3),
                block(BIG_ENDIAN, 6, 0, 0, 1500, 4, 4, 42),
                block(LITTLE_ENDIAN, 0x0A0D0D0A, 0x1A2B3C4D, 1, -1, -1),
                block(LITTLE_ENDIAN, 1, 230, 0, 0x0001_0009, 12, 0x0008_000E, 5, 0, 0), // picoseconds
                block(LITTLE_ENDIAN, 2, 0, 0, 1500, 4, 4, 42),
                block(LITTLE_ENDIAN, 3, 4, 42));
    }

    private static byte[] block(ByteOrder order, int type, int... words) {
        int length = 12 + 4 * words.length;
        ByteBuffer block = ByteBuffer.allocate(length).order(order);
        block.asIntBuffer().put(type).put(length).put(words).put(length);
        return block.array();
    }

    private static TapHeader fullTap() {
        return new TapHeader()
                .channel(15)
                .lqi(200)
                .rssDbm(-41.5f)
                .frequencyHz(2425e6)
                .startNs(1000)
                .endNs(513_000)
                .asn(0xFF_FFFF_FFFFL);
    }

    private List<Seen> read(Path file) throws IOException {
        List<Seen> seen = new ArrayList<>();
        WpanPacket wpan = new WpanPacket();
        try (Input input = Input.open(file, Overrides.NONE, warnings::add);
                PacketReader reader = input.packets()) {
            while (reader.next()) {
                Packet packet = reader.packet();
                boolean ok = wpan.wrap(packet) && wpan.fcsOk();
                seen.add(new Seen(
                        packet.linkType(),
                        packet.timeNs(),
                        hex(copyOf(wpan.psdu())),
                        ok,
                        wpan.tap().channel()));
            }
        }
        return seen;
    }

    private static byte[] copyOf(DirectBuffer buffer) {
        byte[] bytes = new byte[buffer.capacity()];
        buffer.getBytes(0, bytes);
        return bytes;
    }

    private static String hex(byte[] bytes) {
        return HexFormat.of().formatHex(bytes);
    }
}
