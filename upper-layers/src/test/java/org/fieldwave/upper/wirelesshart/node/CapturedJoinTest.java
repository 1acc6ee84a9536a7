package org.fieldwave.upper.wirelesshart.node;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.agrona.concurrent.UnsafeBuffer;
import org.fieldwave.mac.security.Ccm;
import org.fieldwave.mac.security.Key;
import org.fieldwave.mac.wirelesshart.frame.Address;
import org.fieldwave.mac.wirelesshart.frame.Advertisement;
import org.fieldwave.mac.wirelesshart.frame.Dlpdu;
import org.fieldwave.mac.wirelesshart.frame.DlpduType;
import org.fieldwave.mac.wirelesshart.frame.DlpduWriter;
import org.fieldwave.mac.wirelesshart.frame.Priority;
import org.fieldwave.mac.wirelesshart.link.ChannelMap;
import org.fieldwave.upper.gateway.ValueTable;
import org.fieldwave.upper.store.StateStore;
import org.fieldwave.upper.wirelesshart.bench.BenchHost;
import org.fieldwave.upper.wirelesshart.command.Command;
import org.fieldwave.upper.wirelesshart.command.CommandType;
import org.fieldwave.upper.wirelesshart.command.Field;
import org.fieldwave.upper.wirelesshart.command.ResponseCode;
import org.fieldwave.upper.wirelesshart.command.Values;
import org.fieldwave.upper.wirelesshart.device.FieldDevice;
import org.fieldwave.upper.wirelesshart.device.Instrument;
import org.fieldwave.upper.wirelesshart.host.HostInterface;
import org.fieldwave.upper.wirelesshart.host.HostSide;
import org.fieldwave.upper.wirelesshart.manager.ManagerConfig;
import org.fieldwave.upper.wirelesshart.manager.ManagerNode;
import org.fieldwave.upper.wirelesshart.network.Backbone;
import org.fieldwave.upper.wirelesshart.packet.Npdu;
import org.fieldwave.upper.wirelesshart.packet.RealVectors;
import org.fieldwave.upper.wirelesshart.packet.Tpdu;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Our device and our manager, each against the other side's frames from a real network. */
class CapturedJoinTest {
    private static final Key JOIN_KEY = Key.parse("41424344414243444142434441424344");
    private static final long EUI64 = 0x00170d000032d368L;
    private static final int NETWORK_ID = 1229;
    private static final int FIRST_VENDOR_COMMAND = 64512;

    private final BenchHost host = new BenchHost();
    private final Map<Integer, JsonNode> captured = new HashMap<>();

    @BeforeEach
    void readCapture() throws IOException {
        RealVectors.of("wirelesshart").stream()
                .filter(entry -> entry.get("capture").asText().contains("2nodes"))
                .forEach(entry -> captured.put(entry.get("frame_number").asInt(), entry));
    }

    @Test
    void ourDeviceJoinsTheCapturedManagerAndAnswersAsTheRealDeviceDid() {
        ScriptedRadio radio = new ScriptedRadio(host);
        DeviceNode node = new DeviceNode(
                host,
                radio,
                new DeviceNode.Config(
                        EUI64,
                        new Provisioning(NETWORK_ID, JOIN_KEY, 9),
                        new ChannelMap(1),
                        StateStore.inMemory(),
                        false));
        FieldDevice.start(host, node, Instrument.fieldDevice(Address.uniqueId(EUI64), "TT-1"));
        // The capture's own advertisement, signed for a slot shortly before the real device asked to join.
        radio.play(advertisementAt(13_800), 13_800);
        Map<Integer, Integer> answerOf = Map.of(264, 268, 360, 390, 399, 465, 474, 486, 497, 508, 519, 530, 542, 554);
        answerOf.keySet()
                .forEach(number ->
                        radio.play(psdu(number), captured.get(number).get("asn").asLong()));
        radio.acknowledgeWith(Key.parse(captured.get(268).get("dll_key").asText()));

        host.run(Duration.ofSeconds(45));

        assertThat(node.isOnline()).isTrue();
        Ccm session = new Ccm(Key.parse(captured.get(268).get("npdu").get("key").asText()));
        List<Tpdu> sent = radio.sentPackets().stream()
                .flatMap(packet -> packet.open(session, packet.counter()).flatMap(Tpdu::parse).stream())
                .toList();
        answerOf.values().forEach(number -> {
            Tpdu real = tpdu(number);
            Tpdu ours = sent.stream()
                    .filter(each -> each.acknowledged() && each.response() && each.sequence() == real.sequence())
                    .findFirst()
                    .orElseThrow();
            assertThat(ours.commands()).zipSatisfy(real.commands(), CapturedJoinTest::assertSameAnswer);
        });
    }

    @Test
    void ourManagerAdmitsTheCapturedJoinRequestOnce() {
        List<byte[]> sent = runManager(JOIN_KEY, 2);

        Npdu response = wrap(sent.getFirst());
        Npdu real = wrap(payload(264));
        assertThat(sent).hasSize(1);
        assertThat(sent.getFirst()).hasSameSizeAs(payload(264));
        assertThat(List.of(response.destination(), response.source(), response.proxy(), response.counter()))
                .isEqualTo(List.of(real.destination(), real.source(), real.proxy(), real.counter()));
        Tpdu tpdu = response.open(new Ccm(JOIN_KEY), real.counter())
                .flatMap(Tpdu::parse)
                .orElseThrow();
        assertThat(tpdu.commands()).extracting(Command::number).containsExactly(963, 961, 962);
        assertThat(Arrays.copyOf(tpdu.commands().get(0).data(), 12))
                .isEqualTo(Arrays.copyOf(tpdu(264).commands().get(0).data(), 12));
        assertThat(tpdu.commands().get(2)).isEqualTo(tpdu(264).commands().get(2));
    }

    @Test
    void aManagerWithAnotherJoinKeyStaysSilent() {
        assertThat(runManager(Key.parse("41424344414243444142434441424345"), 1)).isEmpty();
    }

    /** Only what describes the device itself may differ: its capabilities, and the room left in its tables. */
    private static void assertSameAnswer(Command ours, Command real) {
        assertThat(ours.number()).isEqualTo(real.number());
        if (real.number() >= FIRST_VENDOR_COMMAND) {
            assertThat(ours.responseCode()).isEqualTo(ResponseCode.NOT_IMPLEMENTED);
            return;
        }
        assertThat(ours.responseCode()).as("%s", real).isEqualTo(real.responseCode());
        assertThat(ours.data()).as("%s", real).hasSameSizeAs(real.data());
        Values fields = ours.values().orElseThrow();
        real.values().orElseThrow().find(Field.ENTRIES_LEFT).ifPresent(left -> fields.set(Field.ENTRIES_LEFT, left));
        real.values()
                .orElseThrow()
                .find(Field.LONG_ENTRIES_LEFT)
                .ifPresent(left -> fields.set(Field.LONG_ENTRIES_LEFT, left));
        if (real.type() != CommandType.READ_CAPABILITIES) {
            assertThat(real.type().response(fields).data()).as("%s", real).isEqualTo(real.data());
        }
    }

    /** Returns the packets that the access point sent, each once. */
    private List<byte[]> runManager(Key joinKey, int copiesOfRequest) {
        Backbone backbone = new Backbone();
        HostSide.start(
                host,
                new GatewayNode(host, backbone, Instant.EPOCH),
                new ValueTable(Runnable::run),
                new HostInterface("GW"),
                StateStore.inMemory());
        ScriptedRadio radio = new ScriptedRadio(host);
        backbone.plug(new AccessPoint(host, radio, 1, backbone));
        var _ = new ManagerNode(
                host,
                backbone,
                new ManagerConfig(NETWORK_ID, new ChannelMap(1), _ -> joinKey, 100, Optional.empty(), Set.of()),
                StateStore.inMemory(),
                _ -> {});
        host.run(Duration.ofSeconds(1));
        for (int n = 0; n < copiesOfRequest; n++) {
            backbone.manager().orElseThrow().onPacket(wrap(payload(255)));
            host.run(Duration.ofSeconds(2));
        }
        return radio.sentPayloads();
    }

    private byte[] advertisementAt(long asn) {
        Dlpdu real = new Dlpdu();
        real.wrap(new UnsafeBuffer(psdu(1)), 0, psdu(1).length);
        UnsafeBuffer octets = new UnsafeBuffer(new byte[psdu(1).length]);
        new DlpduWriter()
                .begin(octets, 0, asn, NETWORK_ID, Address.BROADCAST, real.source())
                .specifier(DlpduType.ADVERTISE, Priority.COMMAND, false)
                .advertisement(Advertisement.read(real).orElseThrow())
                .finish(new Ccm(Dlpdu.WELL_KNOWN_KEY));
        return octets.byteArray();
    }

    private byte[] psdu(int number) {
        return RealVectors.octets(captured.get(number), "frame");
    }

    private byte[] payload(int number) {
        return RealVectors.octets(captured.get(number).get("dll"), "payload");
    }

    private Tpdu tpdu(int number) {
        return Tpdu.parse(RealVectors.octets(captured.get(number).get("npdu"), "plaintext"))
                .orElseThrow();
    }

    static Npdu wrap(byte[] octets) {
        Npdu packet = new Npdu();
        assertThat(packet.wrap(new UnsafeBuffer(octets), 0, octets.length)).isTrue();
        return packet;
    }
}
