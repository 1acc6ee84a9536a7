package org.fieldwave.cli.analysis;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.agrona.concurrent.UnsafeBuffer;
import org.fieldwave.captures.packets.PcapngWriter;
import org.fieldwave.cli.Cli;
import org.fieldwave.mac.wire.OctetReader;
import org.fieldwave.mac.wire.OctetWriter;
import org.fieldwave.mac.wirelesshart.frame.Address;
import org.fieldwave.runtime.sim.Scenario;
import org.fieldwave.runtime.sim.Simulation;
import org.fieldwave.runtime.sim.Summary;
import org.fieldwave.runtime.sim.world.RunOptions;
import org.fieldwave.upper.wirelesshart.command.Command;
import org.fieldwave.upper.wirelesshart.command.CommandType;
import org.fieldwave.upper.wirelesshart.command.Field;
import org.fieldwave.upper.wirelesshart.command.Values;
import org.fieldwave.upper.wirelesshart.hartip.HartIpMessage;
import org.fieldwave.upper.wirelesshart.packet.TokenFrame;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A client talks to a simulated gateway over loopback, and tshark judges what the server sent. */
class HartIpTsharkTest {
    private static final long SENSOR = 0x3FF0_000002L;
    private static final int PATIENCE_S = 120;
    private static final int RAW_IP = 101;
    private static final byte[] OPEN = HexFormat.of().parseHex("010000000002000d01000927c0");

    private final List<byte[]> fromServer = new ArrayList<>();
    private final CompletableFuture<Integer> port = new CompletableFuture<>();
    private Simulation simulation;
    private FutureTask<Summary> running;

    @TempDir
    private Path folder;

    @BeforeEach
    void startTheNetwork() throws InterruptedException {
        RunOptions options = new RunOptions()
                .duration(Duration.ofDays(1))
                .hartIpPort(0)
                .notes(note -> {
                    Matcher address = Pattern.compile("HART-IP is on 127\\.0\\.0\\.1:(\\d+)")
                            .matcher(note);
                    if (address.find()) {
                        port.complete(Integer.valueOf(address.group(1)));
                    }
                });
        simulation = new Simulation(Scenario.builtIn("wirelesshart-small"), options);
        CountDownLatch published = new CountDownLatch(10);
        // Far faster than real time, but slow enough for the client to keep up with the publications.
        simulation.gateway().subscribe(_ -> {
            published.countDown();
            LockSupport.parkNanos(2_000_000);
        });
        running = new FutureTask<>(simulation::run);
        Thread.ofPlatform().start(running);
        assertThat(published.await(PATIENCE_S, TimeUnit.SECONDS)).isTrue();
    }

    @AfterEach
    void stopTheNetwork() throws Exception {
        simulation.stop();
        running.get();
    }

    @Test
    void aRealClientsRequestsGetWellFormedAnswers() throws Exception {
        List<byte[]> requests = Cli.tool(
                        "tshark",
                        "-r",
                        Cli.shared("real/packets/hartip_gateway.pcap"),
                        "-Y",
                        "hart_ip.message_type == 0 && tcp && !icmp",
                        "-T",
                        "fields",
                        "-e",
                        "tcp.payload")
                .lines()
                .map(HexFormat.of()::parseHex)
                .toList();

        // As captured, to a device that this network lacks; then to our gateway and to a sensor.
        converse(requests);
        for (long device : new long[] {Address.GATEWAY_UNIQUE_ID, SENSOR}) {
            fromServer.clear();
            converse(requests.stream()
                    .map(request -> readdressed(request, device))
                    .toList());
            assertThat(tshark("hart_ip.pt.response_code == 0", "hart_ip.pt.command"))
                    .containsExactly("0", "1", "2", "3", "9", "12", "13", "20", "48");
        }
    }

    @Test
    void everyResponseAndPublicationIsWellFormed() throws Exception {
        List<byte[]> requests = new ArrayList<>(List.of(OPEN));
        requests.add(message(
                Address.GATEWAY_UNIQUE_ID,
                CommandType.WRITE_SUBSCRIPTION.request(
                        Values.of(Field.UNIQUE_ID, 0L).set(Field.SUBSCRIPTION, 1))));
        for (long device : new long[] {SENSOR, Address.GATEWAY_UNIQUE_ID}) {
            Arrays.stream(CommandType.values())
                    .filter(type -> type.number() >= 0
                            && type != CommandType.RESET_DEVICE
                            && (type.number() < 768 || type.name().startsWith("READ")))
                    .forEach(type -> requests.add(message(device, Command.request(type.number(), new byte[32]))));
        }

        converse(requests);

        assertThat(tshark("hart_ip.message_type == 2", "hart_ip.pt.command")).contains("9");
    }

    private static byte[] message(long device, Command command) {
        byte[] frame = TokenFrame.request(TokenFrame.Target.ofUniqueId(device), command)
                .toByteArray();
        return new HartIpMessage(HartIpMessage.REQUEST, HartIpMessage.TOKEN_PASSING, 0, command.number(), frame)
                .toByteArray();
    }

    private static byte[] readdressed(byte[] request, long device) {
        HartIpMessage message = HartIpMessage.parse(request).orElseThrow();
        return message.id() == HartIpMessage.TOKEN_PASSING
                ? message(
                        device,
                        TokenFrame.read(OctetReader.of(message.body()))
                                .orElseThrow()
                                .command())
                : request;
    }

    /** Each request must get its response, and nothing that comes may be malformed. */
    private void converse(List<byte[]> requests) throws Exception {
        try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port.get())) {
            socket.setSoTimeout(1000 * PATIENCE_S);
            for (byte[] request : requests) {
                socket.getOutputStream().write(request);
                HartIpMessage received = receive(socket.getInputStream());
                while (received.type() == HartIpMessage.PUBLISH) {
                    received = receive(socket.getInputStream());
                }
                assertThat(received.type()).isEqualTo(HartIpMessage.RESPONSE);
                assertThat(received.sequence())
                        .isEqualTo(HartIpMessage.parse(request).orElseThrow().sequence());
            }
        }
        assertThat(tshark("!hart_ip || _ws.malformed || _ws.expert.severity >= warning", "udp.payload"))
                .isEmpty();
    }

    private HartIpMessage receive(InputStream in) throws IOException {
        byte[] header = in.readNBytes(HartIpMessage.HEADER_OCTETS);
        byte[] body = in.readNBytes(HartIpMessage.lengthOf(ByteBuffer.wrap(header)) - header.length);
        fromServer.add(new OctetWriter().octets(header).octets(body).toByteArray());
        return HartIpMessage.parse(fromServer.getLast()).orElseThrow();
    }

    /** Shows tshark each message as a datagram from HART-IP's port. */
    private List<String> tshark(String filter, String field) throws IOException, InterruptedException {
        Path file = folder.resolve("hart-ip.pcapng");
        try (PcapngWriter pcapng = PcapngWriter.create(file)) {
            int link = pcapng.addInterface(RAW_IP, "loopback");
            for (byte[] message : fromServer) {
                byte[] packet = new OctetWriter()
                        .u16be(0x4500)
                        .u16be(28 + message.length)
                        .octets(HexFormat.of().parseHex("00000000401100007f0000017f000001"))
                        .u16be(5094)
                        .u16be(50_000)
                        .u16be(8 + message.length)
                        .u16be(0)
                        .octets(message)
                        .toByteArray();
                pcapng.write(link, 0, new UnsafeBuffer(packet), 0, packet.length, "");
            }
        }
        return Cli.tool("tshark", "-r", file, "-Y", filter, "-T", "fields", "-e", field)
                .lines()
                .toList();
    }
}
