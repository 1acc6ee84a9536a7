package org.fieldwave.upper.wirelesshart.network;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.agrona.concurrent.UnsafeBuffer;
import org.fieldwave.mac.security.Key;
import org.fieldwave.mac.wirelesshart.frame.Address;
import org.fieldwave.upper.wirelesshart.bench.BenchHost;
import org.fieldwave.upper.wirelesshart.command.Command;
import org.fieldwave.upper.wirelesshart.command.CommandType;
import org.fieldwave.upper.wirelesshart.command.Field;
import org.fieldwave.upper.wirelesshart.command.Values;
import org.fieldwave.upper.wirelesshart.packet.KeyKind;
import org.fieldwave.upper.wirelesshart.packet.Npdu;
import org.fieldwave.upper.wirelesshart.packet.NpduHeader;
import org.fieldwave.upper.wirelesshart.packet.Tpdu;
import org.junit.jupiter.api.Test;

class TransportTest {
    private static final Key KEY = Key.parse("000102030405060708090a0b0c0d0e0f");
    private static final Key NEXT_KEY = Key.parse("100102030405060708090a0b0c0d0e0f");
    private static final NpduHeader HEADER =
            new NpduHeader(9, 0, 256, Address.GATEWAY, 2, Npdu.NO_PROXY, List.of(), KeyKind.SESSION);

    private static Tpdu request(int sequence) {
        return new Tpdu(true, false, false, sequence, 0, 0, List.of(CommandType.READ_TTL.request()));
    }

    private static Session session(Key key) {
        return new Session(key, 0, 0, 32);
    }

    private static Npdu seal(Session session) {
        byte[] octets = session.seal(HEADER, request(0));
        Npdu packet = new Npdu();
        packet.wrap(new UnsafeBuffer(octets), 0, octets.length);
        return packet;
    }

    @Test
    void aSessionTakesEachPacketOnceEvenOutOfOrderOrAfterAnOutage() {
        Session sender = session(KEY);
        Session receiver = session(KEY);
        List<Npdu> packets = Stream.generate(() -> seal(sender)).limit(700).toList();

        assertThat(receiver.open(packets.get(5))).isInstanceOf(Opened.Fresh.class);
        assertThat(receiver.open(packets.get(3))).isInstanceOf(Opened.Fresh.class);
        assertThat(receiver.open(packets.get(3))).isEqualTo(Opened.Dropped.REPEATED);
        assertThat(receiver.open(packets.get(699))).isInstanceOf(Opened.Fresh.class);
        assertThat(receiver.open(packets.get(5))).isEqualTo(Opened.Dropped.FORGED);
        assertThat(receiver.open(seal(session(NEXT_KEY)))).isEqualTo(Opened.Dropped.FORGED);
    }

    @Test
    void aKeyChangesWithoutLossAndWritingItAgainKeepsItsCounter() {
        SessionKeys device = new SessionKeys(session(KEY));
        SessionKeys gateway = new SessionKeys(session(KEY));
        Npdu onItsWay = seal(device.current());
        gateway.expect(session(NEXT_KEY));
        device.changeTo(session(NEXT_KEY));

        assertThat(gateway.open(seal(device.current()))).isInstanceOf(Opened.Fresh.class);
        assertThat(gateway.open(onItsWay)).isInstanceOf(Opened.Fresh.class);
        assertThat(gateway.current().key()).isEqualTo(NEXT_KEY);
        device.changeTo(session(NEXT_KEY));
        assertThat(device.current().ownCounter()).isEqualTo(1);
    }

    @Test
    void aRepeatedRequestIsAnsweredAgainButDoneOnce() {
        Responder responder = new Responder();
        List<Command> done = new ArrayList<>();
        List<Tpdu> answers = new ArrayList<>();
        for (int sequence : new int[] {31, 31, 0, 31}) {
            responder.respond(
                    request(sequence),
                    80,
                    (command, reply) -> {
                        done.add(command);
                        reply.accept(command.reply(Values.of(Field.TTL, 1)));
                    },
                    answers::add);
        }

        assertThat(done).hasSize(2);
        assertThat(answers).extracting(Tpdu::sequence).containsExactly(31, 31, 0);
    }

    @Test
    void aRequestIsGivenUpAfterFiveRetriesAndTheNextOneGoes() {
        BenchHost host = new BenchHost();
        List<Integer> sequences = new ArrayList<>();
        List<Optional<Tpdu>> replies = new ArrayList<>();
        Requester requester = new Requester(host, 7, (request, _) -> {
            sequences.add(request.sequence());
            return 1_000_000_000;
        });
        requester.request(List.of(), replies::add);
        requester.request(List.of(), replies::add);
        host.run(Duration.ofSeconds(13));
        requester.onResponse(request(7));
        requester.onResponse(request(8));

        assertThat(sequences).containsExactly(7, 7, 7, 7, 7, 7, 8);
        assertThat(replies).containsExactly(Optional.empty(), Optional.of(request(8)));
    }
}
