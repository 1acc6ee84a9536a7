package org.fieldwave.upper.wirelesshart.hartip;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;
import org.fieldwave.mac.wire.OctetReader;
import org.fieldwave.upper.wirelesshart.bench.Bench;
import org.fieldwave.upper.wirelesshart.packet.RealVectors;
import org.fieldwave.upper.wirelesshart.packet.TokenFrame;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

public class SessionsTest {
    private static final String OPEN = "010000000002000d0100007530";
    private static final String KEEP_ALIVE = "01000200000c0008";

    private final Bench bench = new Bench();
    private final Sessions sessions = new Sessions(bench.hosts, Runnable::run, Runnable::run, HartIpLimits.DEFAULT);

    private final class Client implements Sessions.Link {
        private final List<String> received = new ArrayList<>();
        private boolean hungUp;

        @Override
        public void send(HartIpMessage message) {
            received.add(HexFormat.of().formatHex(message.toByteArray()));
        }

        @Override
        public void hangUp() {
            hungUp = true;
        }

        String ask(String hex) {
            received.clear();
            HartIpMessage.parse(HexFormat.of().parseHex(hex))
                    .ifPresent(message -> sessions.receive(this, message, bench.host.nowNs()));
            return String.join(" ", received);
        }
    }

    /** A fuzz target: one message in an open session. Whatever comes back must be a well-formed message. */
    public static void fuzz(byte[] message) {
        Client client = new SessionsTest().new Client();
        client.ask(OPEN);
        client.ask(HexFormat.of().formatHex(message));
        assertThat(client.received)
                .allMatch(
                        hex -> HartIpMessage.parse(HexFormat.of().parseHex(hex)).isPresent());
    }

    @Test
    void emitsRealMessagesAgainByteForByte() throws IOException {
        List<JsonNode> vectors = RealVectors.of("hart_ip");
        for (JsonNode vector : vectors) {
            byte[] octets = RealVectors.octets(vector, "message");
            HartIpMessage message = HartIpMessage.parse(octets).orElseThrow();
            byte[] body = message.body();
            if (message.id() == HartIpMessage.TOKEN_PASSING) {
                TokenFrame frame = TokenFrame.read(OctetReader.of(body)).orElseThrow();
                assertThat(frame.command().values()).as("%s", vector).isPresent();
                body = frame.toByteArray();
            }
            assertThat(new HartIpMessage(message.type(), message.id(), message.status(), message.sequence(), body)
                            .toByteArray())
                    .isEqualTo(octets);
        }
        assertThat(vectors).hasSize(39);
    }

    @ParameterizedTest
    @CsvSource({
        "a version that is too new, 020000000001000d0100007530, 0101000e0001000d0100007530",
        "an unknown host type, 010000000001000d0700007530, 010100020001000d0700007530",
        "too few octets, 010000000001000901, 010100050001000d0100000000",
        "too long a time-out, 010000000001000d01ffffffff, 010100080001000d01000927c0",
        "no session, 010003000003000d0280000082, 010f031000030008",
        "no request, 010100000001000d0100007530, ''"
    })
    void answersAnOpeningWith(String what, String request, String response) {
        assertThat(new Client().ask(request)).as(what).isEqualTo(response);
    }

    @ParameterizedTest
    @CsvSource({
        "a second opening, " + OPEN + ", 010100100002000d0100007530",
        "a wrong check octet, 010003000003000d0280000083, 010103000003000f0680000288000c",
        "a frame cut short, 010003000003000b028000, 010f030500030008",
        "an unknown message, 010009000003000900, 010f094000030008"
    })
    void keepsTheSessionAfter(String what, String request, String response) {
        Client client = new Client();
        client.ask(OPEN);

        assertThat(client.ask(request)).as(what).isEqualTo(response);
        assertThat(client.ask(KEEP_ALIVE)).isEqualTo("01010200000c0008");
    }

    @Test
    void limitsSessionsAndFreesIdleOnes() {
        List<Client> clients = Stream.generate(Client::new).limit(32).toList();
        assertThat(clients).allMatch(client -> client.ask(OPEN).startsWith("01010000"));
        assertThat(new Client().ask(OPEN)).startsWith("0101000f");

        bench.run(20);
        clients.getFirst().ask(KEEP_ALIVE);
        bench.run(11);
        sessions.expire(bench.host.nowNs());

        assertThat(clients.stream().filter(client -> !client.hungUp)).containsExactly(clients.getFirst());
        assertThat(new Client().ask(OPEN)).startsWith("01010000");
    }
}
