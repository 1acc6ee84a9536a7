package org.fieldwave.upper.wirelesshart.packet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.fieldwave.upper.wirelesshart.packet.RealVectors.hex;
import static org.fieldwave.upper.wirelesshart.packet.RealVectors.octets;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.agrona.concurrent.UnsafeBuffer;
import org.fieldwave.mac.dissect.Fields;
import org.fieldwave.mac.security.Ccm;
import org.fieldwave.mac.security.Key;
import org.fieldwave.mac.wire.OctetWriter;
import org.fieldwave.mac.wire.Octets;
import org.fieldwave.mac.wirelesshart.frame.Advertisement;
import org.fieldwave.mac.wirelesshart.frame.Dlpdu;
import org.fieldwave.mac.wirelesshart.frame.DlpduWriter;
import org.fieldwave.upper.wirelesshart.command.Command;
import org.fieldwave.upper.wirelesshart.command.CommandType;
import org.fieldwave.upper.wirelesshart.command.Field;
import org.fieldwave.upper.wirelesshart.command.Values;
import org.junit.jupiter.api.Test;

/** Each layer of each real frame is parsed, compared with the vector's fields, and emitted again from what was parsed. */
class RealFramesTest {
    private final Set<Integer> commandsEmitted = new HashSet<>();

    @Test
    void emitsEveryFrameAgainByteForByte() throws IOException {
        List<JsonNode> vectors = RealVectors.of("wirelesshart");
        for (JsonNode vector : vectors) {
            assertThat(emitAgain(vector))
                    .as("frame %s", vector.get("frame_number"))
                    .isEqualTo(octets(vector, "frame"));
        }
        assertThat(vectors).hasSize(110);
        assertThat(commandsEmitted)
                .containsExactlyInAnyOrder(
                        777, 779, 787, 793, 795, 799, 805, 808, 961, 962, 963, 965, 967, 971, 973, 974);
    }

    private byte[] emitAgain(JsonNode vector) {
        byte[] psdu = octets(vector, "frame");
        long asn = vector.get("asn").asLong();
        Ccm key = new Ccm(Key.of(octets(vector, "dll_key")));
        Dlpdu frame = new Dlpdu();
        assertThat(frame.wrap(new UnsafeBuffer(psdu), 0, psdu.length)).isTrue();
        assertThat(frame.verify(key, asn)).isTrue();
        assertThat(frame.verify(key, asn + 256)).isFalse();
        JsonNode link = vector.get("dll");
        assertThat(Fields.label(frame.type())).isEqualTo(link.get("type").asText());
        assertThat(frame.priority().code()).isEqualTo(link.get("priority").asInt());
        assertThat(frame.source()).isEqualTo(hex(link, "src"));
        assertThat(frame.destination()).isEqualTo(hex(link, "dst"));

        UnsafeBuffer out = new UnsafeBuffer(new byte[Dlpdu.MAX_OCTETS]);
        DlpduWriter writer = new DlpduWriter()
                .begin(out, 0, asn, frame.networkId(), frame.destination(), frame.source())
                .specifier(frame.type(), frame.priority(), frame.usesNetworkKey());
        switch (frame.type()) {
            case ACK -> {
                assertThat(frame.ackTimeAdjustmentUs())
                        .isEqualTo(vector.at("/ack/time_adjust_us").asInt());
                writer.ack(frame.ackCode(), frame.ackTimeAdjustmentUs());
            }
            case ADVERTISE -> {
                Advertisement advertisement = Advertisement.read(frame).orElseThrow();
                assertThat(advertisement.channelMap())
                        .isEqualTo(vector.at("/advertise/channel_map").asInt());
                writer.advertisement(advertisement);
            }
            case DATA -> {
                byte[] packet = emitPacket(frame, vector);
                writer.payload(new UnsafeBuffer(packet), 0, packet.length);
            }
            case KEEP_ALIVE, DISCONNECT -> {}
        }
        return Octets.copy(out, 0, writer.finish(key));
    }

    private byte[] emitPacket(Dlpdu frame, JsonNode vector) {
        JsonNode network = vector.get("npdu");
        Npdu packet = new Npdu();
        assertThat(packet.wrap(frame)).isTrue();
        assertThat(packet.graphId()).isEqualTo(network.get("graph_id").asInt());
        assertThat(packet.source()).isEqualTo(hex(network, "src"));
        Ccm key = new Ccm(Key.of(octets(network, "key")));
        byte[] plain = packet.open(key, packet.counter()).orElseThrow();
        assertThat(plain).isEqualTo(octets(network, "plaintext"));
        assertThat(packet.header().octets() + plain.length).isEqualTo(frame.payloadLength());

        Optional<Tpdu> parsed = Tpdu.parse(plain);
        assertThat(parsed.map(tpdu -> tpdu.commands().size()).orElse(0))
                .isEqualTo(vector.at("/transport/commands").size());
        byte[] emitted = parsed.map(tpdu -> tpdu.withCommands(
                        tpdu.commands().stream().map(this::emitCommand).toList()))
                .map(Tpdu::toByteArray)
                .orElse(plain);
        return packet.header().seal(key, packet.counter(), emitted);
    }

    private Command emitCommand(Command command) {
        if (command.type() == CommandType.UNKNOWN || (command.isResponse() && !command.succeeded())) {
            return command;
        }
        commandsEmitted.add(command.number());
        Values values = command.values().orElseThrow();
        if (!command.isResponse()) {
            return command.type().request(values);
        }
        OctetWriter data = new OctetWriter().octets(command.reply(values).data());
        values.find(Field.EXTRA).ifPresent(data::octets);
        return Command.response(command.number(), command.responseCode(), data.toByteArray());
    }
}
