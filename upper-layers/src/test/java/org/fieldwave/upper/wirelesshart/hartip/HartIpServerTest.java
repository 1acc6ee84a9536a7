package org.fieldwave.upper.wirelesshart.hartip;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.InputStream;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.time.Duration;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import org.fieldwave.dsp.InputException;
import org.fieldwave.mac.wire.OctetReader;
import org.fieldwave.mac.wire.OctetWriter;
import org.fieldwave.upper.wirelesshart.bench.Bench;
import org.fieldwave.upper.wirelesshart.packet.TokenFrame;
import org.fieldwave.upper.wirelesshart.service.Nameplate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The server's sockets, on loopback. */
class HartIpServerTest {
    private static final byte[] OPEN = HexFormat.of().parseHex("010000000002000d01000927c0");
    private static final byte[] WHO = HexFormat.of().parseHex("010003000003000d0280000082");
    private static final InetSocketAddress ANY_PORT = new InetSocketAddress(InetAddress.getLoopbackAddress(), 0);
    private static final int PATIENCE_MS = 60_000;

    private final Bench bench = new Bench();

    private HartIpServer open(HartIpLimits limits) throws IOException {
        return HartIpServer.open(ANY_PORT, bench.hosts, Runnable::run, limits);
    }

    private static Socket connect(HartIpServer server) throws IOException {
        Socket socket = new Socket(ANY_PORT.getAddress(), server.port());
        socket.setSoTimeout(PATIENCE_MS);
        socket.setTcpNoDelay(true);
        return socket;
    }

    private static long uniqueIdIn(byte[] message) {
        TokenFrame frame = TokenFrame.read(OctetReader.of(
                        HartIpMessage.parse(message).orElseThrow().body()))
                .orElseThrow();
        return Nameplate.uniqueIdOf(frame.command().values().orElseThrow());
    }

    @Test
    void cutsATcpStreamIntoMessagesHoweverItArrives() throws IOException {
        try (HartIpServer server = open(HartIpLimits.DEFAULT);
                Socket socket = connect(server)) {
            for (byte octet : OPEN) {
                socket.getOutputStream().write(octet);
            }
            socket.getOutputStream()
                    .write(new OctetWriter().octets(WHO).octets(WHO).toByteArray());

            InputStream in = socket.getInputStream();
            assertThat(in.readNBytes(OPEN.length)).startsWith(1, 1, 0, 0);
            assertThat(uniqueIdIn(in.readNBytes(37)))
                    .isEqualTo(uniqueIdIn(in.readNBytes(37)))
                    .isEqualTo(Bench.GATEWAY);
        }
    }

    @Test
    void servesUdpOnTheSamePortAndIgnoresRubbish() throws IOException {
        try (HartIpServer server = open(HartIpLimits.DEFAULT);
                DatagramSocket socket = new DatagramSocket(ANY_PORT)) {
            socket.connect(ANY_PORT.getAddress(), server.port());
            socket.setSoTimeout(PATIENCE_MS);
            for (byte[] message : List.of(new byte[3], new byte[2000], OPEN, WHO)) {
                socket.send(new DatagramPacket(message, message.length));
            }

            DatagramPacket reply = new DatagramPacket(new byte[100], 100);
            socket.receive(reply);
            socket.receive(reply);
            assertThat(uniqueIdIn(Arrays.copyOf(reply.getData(), reply.getLength())))
                    .isEqualTo(Bench.GATEWAY);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"0100000000010000", "010000000001ffff", "01"})
    void dropsAConnectionThatOpensNoSession(String hex) throws IOException {
        Duration brief = Duration.ofMillis(200);
        try (HartIpServer server = open(new HartIpLimits(1, brief, brief, brief));
                Socket socket = connect(server)) {
            socket.getOutputStream().write(HexFormat.of().parseHex(hex));

            assertThat(socket.getInputStream().read()).isEqualTo(-1);
        }
    }

    @Test
    void saysSoIfItsPortIsTaken() throws IOException {
        try (HartIpServer first = open(HartIpLimits.DEFAULT)) {
            InetSocketAddress taken = new InetSocketAddress(ANY_PORT.getAddress(), first.port());

            assertThatThrownBy(() -> HartIpServer.open(taken, bench.hosts, Runnable::run, HartIpLimits.DEFAULT))
                    .isInstanceOf(InputException.class)
                    .hasMessageContaining(":" + first.port());
        }
    }
}
