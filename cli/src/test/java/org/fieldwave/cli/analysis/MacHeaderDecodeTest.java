package org.fieldwave.cli.analysis;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.agrona.concurrent.UnsafeBuffer;
import org.fieldwave.captures.packets.LinkType;
import org.fieldwave.captures.packets.PcapngWriter;
import org.fieldwave.cli.Cli;
import org.fieldwave.cli.Traffic;
import org.fieldwave.mac.ieee802154.AddressMode;
import org.fieldwave.mac.ieee802154.Beacon;
import org.fieldwave.mac.ieee802154.Edition;
import org.fieldwave.mac.ieee802154.FrameType;
import org.fieldwave.mac.ieee802154.MacHeader;
import org.fieldwave.mac.ieee802154.MacHeaderWriter;
import org.fieldwave.mac.wire.OctetReader;
import org.fieldwave.mac.wire.OctetWriter;
import org.fieldwave.mac.wire.Octets;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Holds our reading and writing of 802.15.4 headers to tshark's. */
class MacHeaderDecodeTest {
    /** Each of tshark's fields, and where a frame's JSON has it. */
    private static final Map<String, String> NUMBERS = Map.of(
            "wpan.seq_no", "/link/sequence",
            "wpan.aux_sec.frame_counter", "/link/security/frame_counter",
            "wpan.aux_sec.key_index", "/link/security/key_index",
            "wpan.cmd", "/link/command/id",
            "wpan.beacon_order", "/link/beacon/beacon_order",
            "wpan.cap", "/link/beacon/final_cap_slot",
            "wpan.tsch.asn", "/link/payload_ies/0/elements/0/asn",
            "wpan.header_ie.time_correction.value", "/link/header_ies/0/correction_us");

    private static final List<String> ADDRESSES =
            List.of("wpan.dst_pan", "wpan.src_pan", "wpan.dst16", "wpan.dst64", "wpan.src16", "wpan.src64");
    /** Sequence 1, PAN 5, to a short address from a long one. */
    private static final String ADDRESSING = "01" + "0500" + "0200" + "0300000000000000";

    private static final int[] PANS = {MacHeader.ABSENT, 0x1234};

    @ParameterizedTest
    @CsvSource({"zigbee_hue_association.pcap, 348", "zigbee_control4.pcap, 377"})
    void readsRealZigbeeAsTsharkDoes(String name, int frames) throws IOException, InterruptedException {
        assertThat(compare(Cli.shared("real/packets/" + name))).hasSize(frames);
    }

    @Test
    void tsharkAgreesOnEveryFormOfHeader(@TempDir Path folder) throws IOException, InterruptedException {
        Path file = folder.resolve("forms.pcapng");
        List<byte[]> frames = new ArrayList<>();
        for (Edition edition : Edition.values()) {
            frames.addAll(everyAddressing(FrameType.DATA, edition));
        }
        frames.addAll(everyAddressing(FrameType.MULTIPURPOSE, Edition.OF_2015));
        // 9 pairs of modes: 13 forms in each of the old editions, 18 in table 7-2 and 18 in a multipurpose frame.
        assertThat(frames).hasSize(62);
        frames.addAll(securedFrames());
        frames.add(enhancedBeacon());
        frames.add(beacon());
        try (PcapngWriter pcapng = PcapngWriter.create(file)) {
            int link = pcapng.addInterface(LinkType.WPAN_WITH_FCS, "forms");
            for (byte[] frame : frames) {
                pcapng.write(link, 0, new UnsafeBuffer(frame), 0, frame.length, "");
            }
        }

        List<JsonNode> decoded = compare(file);

        assertThat(decoded).hasSameSizeAs(frames);
        assertThat(decoded.get(frames.size() - 2)
                        .at("/link/payload_ies/0/elements/0/asn")
                        .asLong())
                .isEqualTo(0x01_0203_0405L);
        assertThat(Cli.tool(
                        "tshark",
                        "-r",
                        file,
                        "-Y",
                        "wpan.gts.count == 1 && wpan.gts.address == 7 && wpan.pending16 == 9"))
                .hasLineCount(1);
    }

    private static List<JsonNode> compare(Path capture) throws IOException, InterruptedException {
        List<JsonNode> ours = Cli.run("decode", capture, "--json").succeeded().json();
        List<String> names =
                Stream.concat(ADDRESSES.stream(), NUMBERS.keySet().stream()).toList();
        List<String> theirs = Cli.tool(
                        "tshark",
                        "-r",
                        capture,
                        "-Y",
                        "wpan.fcs_ok == 1",
                        "-T",
                        "fields",
                        names.stream().flatMap(name -> Stream.of("-e", name)).toList())
                .lines()
                .toList();
        assertThat(ours).hasSameSizeAs(theirs);
        for (int n = 0; n < ours.size(); n++) {
            JsonNode frame = ours.get(n);
            List<String> row = List.of(theirs.get(n).split("\t", -1));
            assertThat(frame.get("protocol").asText()).as("%s", frame).isEqualTo("ieee802154");
            // Beside a short address, tshark adds the long one if it has learnt it.
            assertThat(Stream.of("dst_pan", "src_pan", "dst", "src")
                            .map(name -> frame.at("/link/" + name).asText()))
                    .as("%s", frame)
                    .containsExactly(
                            hex(row.get(0)),
                            hex(row.get(1)),
                            hex(row.get(row.get(2).isEmpty() ? 3 : 2)),
                            hex(row.get(row.get(4).isEmpty() ? 5 : 4)));
            NUMBERS.forEach((name, pointer) -> {
                String number = row.get(names.indexOf(name));
                assertThat(frame.at(pointer).asText())
                        .as("%s of %s", name, frame)
                        .isEqualTo(number.isEmpty() ? "" : Long.decode(number).toString());
            });
        }
        return ours;
    }

    private static String hex(String address) {
        return address.replaceAll("^0x|:", "");
    }

    private static List<byte[]> everyAddressing(FrameType type, Edition edition) {
        List<byte[]> frames = new ArrayList<>();
        for (AddressMode to : AddressMode.values()) {
            for (AddressMode from : AddressMode.values()) {
                for (int pans = 0; pans < 4; pans++) {
                    int sequence =
                            edition == Edition.OF_2015 && frames.size() % 3 == 0 ? MacHeader.ABSENT : frames.size();
                    MacHeaderWriter header = new MacHeaderWriter()
                            .begin(type, edition, sequence)
                            .destination(PANS[pans & 1], to, 0x1122_3344_5566_7788L)
                            .source(PANS[pans >> 1], from, 0x0102_0304_0506_0708L);
                    try {
                        frames.add(frame(header, new byte[0]));
                    } catch (IllegalStateException notInThisEdition) {
                        // The caller counts the forms that are left.
                    }
                }
            }
        }
        return frames;
    }

    /** Every level and key mode (9.4). The last two are of 2015, and the very last counts slots, not frames. */
    private static List<byte[]> securedFrames() {
        return IntStream.range(0, 8)
                .mapToObj(n -> {
                    String control = HexFormat.of().toHexDigits((byte) (n | (n % 4) << 3 | (n == 7 ? 0x60 : 0)));
                    String counter = n == 7 ? "" : "0" + n + "000001";
                    String key = List.of("", "09", "0a0b0c0d09", "000000000a0b0c0d09")
                            .get(n % 4);
                    return withFcs((n < 6 ? "49d8" : "49e8") + ADDRESSING + control + counter + key + "00".repeat(20));
                })
                .toList();
    }

    /** A time correction of -70 us, the header's end, and an MLME element that holds the slot number. */
    private static byte[] enhancedBeacon() {
        return withFcs("40ea" + ADDRESSING + "020fba0f" + "003f" + "0888" + "061a050403020100");
    }

    private static byte[] withFcs(String hex) {
        return HexFormat.of().parseHex(Traffic.withFcs(hex));
    }

    private static byte[] beacon() {
        OctetWriter payload = new OctetWriter();
        Beacon beacon = new Beacon(
                6,
                4,
                11,
                false,
                true,
                true,
                true,
                List.of(new Beacon.GuaranteedSlots(7, 12, 4, true)),
                List.of(9),
                List.of(1L << 40));
        beacon.write(payload);
        assertThat(Beacon.read(OctetReader.of(payload.toByteArray()))).contains(beacon);
        return frame(
                new MacHeaderWriter()
                        .begin(FrameType.BEACON, Edition.OF_2006, 1)
                        .source(5, AddressMode.SHORT, 1),
                payload.toByteArray());
    }

    private static byte[] frame(MacHeaderWriter header, byte[] payload) {
        UnsafeBuffer buffer = new UnsafeBuffer(new byte[127]);
        int end = header.write(buffer, 0);
        buffer.putBytes(end, payload);
        return Octets.copy(buffer, 0, Octets.appendFcs(buffer, 0, end + payload.length));
    }
}
