package org.fieldwave.upper.wiapa.packet;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.fieldwave.mac.wiapa.frame.Priority;
import org.fieldwave.mac.wire.OctetReader;
import org.fieldwave.mac.wire.layout.Bytes;
import org.junit.jupiter.api.Test;

/** The expected octets were laid out by hand from the standard's figures and tables. */
class PacketsTest {
    private static final HexFormat HEX = HexFormat.of();

    @Test
    void aRouteCommandFollowsFigures62And63() {
        Message add = new Message.AddRoute(new Route(5, 0x0100, 0x0300, 4, 0));
        Npdu packet = Npdu.of(Priority.COMMAND, 0x0200, 0, 8, 0x1_0A0B_0C0DL, new Apdu(0, 0x1234, add));

        assertThat(HEX.formatHex(packet.toOctets()))
                .isEqualTo(
                        "33" + "0002" + "0000" + "0800" + "0d0c0b0a" + "0c00" + "01" + "050000010003040000" + "3412");
        // As the standard has it, without our priority and sequence number.
        assertThat(read("03" + "0002" + "0000" + "0800" + "0d0c0b0a" + "0a00" + "01" + "050000010003040000")
                        .flatMap(Npdu::content))
                .contains(new Apdu(0, 0, add));
    }

    @Test
    void methodsFollowTables85To91() {
        Bytes data = Bytes.of(HEX.parseHex("aabb"));
        Map<Message, String> expected = Map.of(
                new Message.Read(1, 6), "01" + "07000900" + "010106",
                new Message.ReadResult(1, 6, data), "09" + "07000900" + "02010602aabb",
                new Message.Write(1, 6, data), "01" + "07000900" + "03010602aabb",
                new Message.WriteResult(1, 6, Status.READ_ONLY), "09" + "07000900" + "04010608",
                new Message.Publish(1, 1, data), "02" + "07000900" + "05010102aabb",
                new Message.Report(1, 6, data), "04" + "07000900" + "06010602aabb",
                new Message.ReportAck(1, 6, Status.SUCCESS), "04" + "07000900" + "07010600");

        expected.forEach((message, hex) -> {
            assertThat(new Apdu(7, 9, message).toBytes()).hasToString(hex);
            assertThat(Apdu.read(false, OctetReader.of(HEX.parseHex(hex)))).contains(new Apdu(7, 9, message));
        });
    }

    @Test
    void aWrongLengthOrAReservedTypeIsRefused() {
        assertThat(read("00" + "0002000008000d0c0b0a" + "0100" + "ff")).isPresent();
        assertThat(read("00" + "0002000008000d0c0b0a" + "0200" + "ff")).isEmpty();
        assertThat(read("01" + "0002000008000d0c0b0a" + "0100" + "ff")).isEmpty();
    }

    @Property(seed = "62601", tries = 60)
    void fragmentsFitAFrameAndJoinInAnyOrder(@ForAll @IntRange(max = 4000) int octets, @ForAll long seed) {
        Random random = new Random(seed);
        byte[] data = new byte[octets];
        random.nextBytes(data);
        Npdu whole = Npdu.of(Priority.NORMAL, 1, 2, 3, 4, new Apdu(0, 1, new Message.FirmwareBlock(0, Bytes.of(data))));
        List<Npdu> fragments = new ArrayList<>(whole.split(107, 7));
        Collections.shuffle(fragments, random);
        Reassembly reassembly = new Reassembly();

        assertThat(fragments).allMatch(fragment -> fragment.toOctets().length <= 107);
        assertThat(fragments.stream()
                        .map(fragment ->
                                Npdu.read(OctetReader.of(fragment.toOctets())).orElseThrow())
                        .flatMap(fragment -> reassembly.add(fragment).stream()))
                .containsExactly(whole);
    }

    private static Optional<Npdu> read(String hex) {
        return Npdu.read(OctetReader.of(HEX.parseHex(hex)));
    }
}
