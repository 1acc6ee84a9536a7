package org.fieldwave.upper.isa100.packet;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.fieldwave.mac.isa100.table.Tai;
import org.fieldwave.mac.security.Ccm;
import org.fieldwave.mac.security.Key;
import org.fieldwave.mac.wire.layout.Bytes;
import org.fieldwave.upper.isa100.object.Join;
import org.fieldwave.upper.isa100.object.JoinSecret;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class PacketsTest {
    private static final HexFormat HEX = HexFormat.of();
    private static final Key KEY = Key.parse("000102030405060708090a0b0c0d0e0f");
    private static final Party DEVICE = new Party(5, 0x0102030405060708L);
    private static final long TAI_NS = 2_000_000_063L * Tai.SECOND_NS + 800_000_000;

    static Stream<List<Object>> messages() {
        Bytes value = Bytes.of(new byte[] {1, 2});
        return Stream.of(
                List.of("001207020102", new Apdu(1, 2, 7, new Apdu.Publish(value))),
                List.of("0314091a", new Apdu(1, 4, 9, new Apdu.Read(26, List.of()))),
                List.of("23011009e12c05812c", new Apdu(1, 16, 9, new Apdu.Read(300, List.of(5, 300)))),
                List.of("4401000002096a03020102", new Apdu(256, 2, 9, new Apdu.Write(42, List.of(3), value))),
                List.of("05110105020102", new Apdu(1, 1, 1, new Apdu.Execute(5, value))),
                List.of("8341090100020102", new Apdu(4, 1, 9, new Apdu.Response(Service.READ, true, 0, value))),
                List.of("8341090006", new Apdu(4, 1, 9, new Apdu.Response(Service.READ, false, 6, Bytes.NONE))),
                List.of("8441090000", new Apdu(4, 1, 9, new Apdu.Response(Service.WRITE, false, 0, Bytes.NONE))),
                List.of(
                        "012803f0b000040000000240000001020102",
                        new Apdu(2, 8, 3, new Apdu.Alert(0, 4, 2_500_000_000L, 0, 1, value))),
                List.of("028203", new Apdu(8, 2, 3, new Apdu.AlertAck())));
    }

    @ParameterizedTest
    @MethodSource("messages")
    void writesAndReadsEachService(List<Object> pair) {
        byte[] octets = HEX.parseHex((String) pair.getFirst());

        assertThat(Apdus.write(List.of((Apdu) pair.getLast()))).isEqualTo(octets);
        assertThat(Apdus.read(octets)).containsExactly((Apdu) pair.getLast());
        assertThat(Apdus.read(Arrays.copyOf(octets, octets.length - 1))).isEmpty();
    }

    @Test
    void compressesTheHeaders() {
        long stamp = Datagram.firstStampAt(TAI_NS) + 9;

        assertThat(HEX.formatHex(sealed(NetworkHeader.BASIC, stamp).toByteArray()))
                .startsWith("012205ff09")
                .hasSize(20);
        assertThat(HEX.formatHex(sealed(NetworkHeader.under(0x1234), stamp).toByteArray()))
                .startsWith("6e77001234f72205ff09");
        assertThat(HEX.formatHex(sealed(new NetworkHeader(9, NetworkHeader.ABSENT), stamp)
                        .toByteArray()))
                .startsWith("7c7709f722");
        assertThat(HEX.formatHex(Datagram.unsecured(DEVICE, Party.GATEWAY, stamp, new byte[] {7})
                        .toByteArray()))
                .matches("7d77f300....00ff0907");
    }

    @ParameterizedTest
    @CsvSource({"-1, true", "0, true", "61, true", "63, false", "-4, false"})
    void opensADatagramForAMinute(int ageSeconds, boolean opens) {
        Datagram datagram = Datagram.read(sealed(NetworkHeader.BASIC, Datagram.firstStampAt(TAI_NS))
                        .toByteArray())
                .orElseThrow();
        long stamp = datagram.stampAt(TAI_NS + ageSeconds * Tai.SECOND_NS);

        assertThat(datagram.open(DEVICE, Party.GATEWAY, new Ccm(KEY), stamp).isPresent())
                .isEqualTo(opens);
        assertThat(datagram.open(DEVICE, Party.MANAGER, new Ccm(KEY), stamp)).isEmpty();
    }

    @Property(seed = "1", tries = 100)
    void putsFragmentsTogetherInAnyOrder(
            @ForAll @Size(min = 97, max = 600) byte[] packet,
            @ForAll @IntRange(min = 52, max = 96) int room,
            @ForAll long order) {
        List<byte[]> pieces = new ArrayList<>(Fragment.split(packet, room, 3));
        Collections.shuffle(pieces, new SplittableRandom(order));
        Reassembly reassembly = new Reassembly();

        assertThat(pieces).allMatch(piece -> piece.length <= room);
        assertThat(pieces.stream()
                        .flatMap(piece ->
                                reassembly.add(1, 2, Fragment.read(piece).orElseThrow()).stream()))
                .containsExactly(packet);
    }

    @Test
    void givesTheKeysOnlyToWhoeverHasTheJoinKeyAndTheChallenge() {
        RandomGenerator random = new SplittableRandom(1);
        Join.SecurityRequest request = JoinSecret.request(KEY, DEVICE.eui64(), JoinSecret.newChallenge(random));
        Join.SecurityRequest later = JoinSecret.request(KEY, DEVICE.eui64(), JoinSecret.newChallenge(random));
        JoinSecret.Keys keys = new JoinSecret.Keys(7, Key.random(random), Key.random(random));
        Join.SecurityResponse response = new JoinSecret(KEY, request, JoinSecret.newChallenge(random)).respond(keys);
        Key wrong = Key.random(random);

        assertThat(Apdu.encode(response).length()).isEqualTo(71);
        assertThat(Apdu.encode(response).toString())
                .doesNotContain(keys.link().revealHex(), keys.session().revealHex());
        assertThat(JoinSecret.isAuthentic(request, KEY)).isTrue();
        assertThat(JoinSecret.isAuthentic(request, wrong)).isFalse();
        assertThat(new JoinSecret(KEY, request, response.challenge()).open(response))
                .contains(keys);
        assertThat(new JoinSecret(wrong, request, response.challenge()).open(response))
                .isEmpty();
        assertThat(new JoinSecret(KEY, later, response.challenge()).open(response))
                .isEmpty();
    }

    private static Datagram sealed(NetworkHeader header, long stamp) {
        return Datagram.sealed(header, Ports.PROCESS, DEVICE, Party.GATEWAY, new Ccm(KEY), stamp, new byte[] {7});
    }
}
