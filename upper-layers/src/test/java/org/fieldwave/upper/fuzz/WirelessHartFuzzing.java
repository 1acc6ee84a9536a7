package org.fieldwave.upper.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import org.agrona.concurrent.UnsafeBuffer;
import org.fieldwave.mac.dissect.Analyser;
import org.fieldwave.mac.security.Ccm;
import org.fieldwave.mac.security.Key;
import org.fieldwave.mac.security.KeyRing;
import org.fieldwave.mac.wire.OctetReader;
import org.fieldwave.mac.wire.OctetWriter;
import org.fieldwave.mac.wire.Octets;
import org.fieldwave.mac.wirelesshart.frame.Address;
import org.fieldwave.mac.wirelesshart.frame.Advertisement;
import org.fieldwave.mac.wirelesshart.frame.Dlpdu;
import org.fieldwave.mac.wirelesshart.frame.DlpduType;
import org.fieldwave.mac.wirelesshart.frame.DlpduWriter;
import org.fieldwave.mac.wirelesshart.frame.Priority;
import org.fieldwave.upper.wirelesshart.analyser.WirelessHartAnalyser;
import org.fieldwave.upper.wirelesshart.bench.Bench;
import org.fieldwave.upper.wirelesshart.command.Command;
import org.fieldwave.upper.wirelesshart.command.CommandType;
import org.fieldwave.upper.wirelesshart.device.Adapter;
import org.fieldwave.upper.wirelesshart.device.Instrument;
import org.fieldwave.upper.wirelesshart.device.WiredLoop;
import org.fieldwave.upper.wirelesshart.device.WiredSlave;
import org.fieldwave.upper.wirelesshart.packet.KeyKind;
import org.fieldwave.upper.wirelesshart.packet.NpduHeader;
import org.fieldwave.upper.wirelesshart.packet.TokenFrame;
import org.fieldwave.upper.wirelesshart.packet.Tpdu;
import org.fieldwave.upper.wirelesshart.service.Nameplate;
import org.fieldwave.upper.wirelesshart.service.Profile;
import org.fieldwave.upper.wirelesshart.service.Variable;

/** A fuzzer cannot forge a MIC, so two of these targets put its input behind the security. */
final class WirelessHartFuzzing {
    private static final Key JOIN_KEY = Key.of(new byte[Key.OCTETS]);
    private static final long DEVICE = 0x1122_000001L;
    private static final int MOST_TPDU_OCTETS = 80;

    private WirelessHartFuzzing() {}

    private static Analyser newAnalyser() {
        return new WirelessHartAnalyser(KeyRing.ofJoinKeys(List.of(JOIN_KEY)), false);
    }

    static FuzzTarget frames() {
        Advertisement advertisement = new Advertisement(
                1,
                1,
                15,
                0x7FFF,
                0,
                List.of(new Advertisement.Superframe(0, 100, List.of(new Advertisement.JoinLink(3, true, 1)))));
        return FuzzTarget.analyser(
                WirelessHartFuzzing::newAnalyser,
                List.of(
                        frame(DlpduType.ADVERTISE, writer -> writer.advertisement(advertisement)),
                        frame(DlpduType.ACK, writer -> writer.ack(0, -5)),
                        joinResponse(new byte[] {0, 0, 0, 3, (byte) 0xC2, 2, 0, 2})));
    }

    /** The input is a TPDU, which the analyser can open. */
    static FuzzTarget authenticPackets() {

        List<byte[]> seeds = everyCommand(number ->
                new Tpdu(true, true, false, 0, 0, 0, List.of(Command.response(number, 0, new byte[40]))).toByteArray());
        return frames().behind(
                        tpdu -> joinResponse(Arrays.copyOf(tpdu, Math.min(tpdu.length, MOST_TPDU_OCTETS))), seeds);
    }

    /** The input is a list of requests, which go to the gateway and through it to an adapter. Each must be answered. */
    static FuzzTarget hostRequests() {
        return new FuzzTarget(
                input -> Command.readAll(OctetReader.of(input), false).ifPresent(WirelessHartFuzzing::ask),
                everyCommand(number -> {
                    OctetWriter out = new OctetWriter();
                    Command.request(number, new byte[12]).write(out);
                    return out.toByteArray();
                }));
    }

    private static void ask(List<Command> requests) {
        Bench bench = new Bench();
        WiredSlave wired = WiredSlave.device(bench.host, new Nameplate(7, "wired", Profile.WIRED_DEVICE, 0), List.of());
        Instrument instrument = Instrument.adapter(DEVICE, "adapter").measures(Variable.of("V", () -> 1));
        Adapter.start(bench.host, bench.radio(DEVICE), instrument, new WiredLoop(bench.host, List.of(wired)));
        bench.run(2);
        for (Command request : requests.subList(0, Math.min(requests.size(), 4))) {
            for (long target : new long[] {DEVICE, Bench.GATEWAY}) {
                byte[] response = bench.exchange(TokenFrame.request(TokenFrame.Target.ofUniqueId(target), request))
                        .toByteArray();
                assertThat(TokenFrame.checkHolds(response)).isTrue();
            }
        }
        bench.run(3);
    }

    private static List<byte[]> everyCommand(IntFunction<byte[]> input) {
        return Arrays.stream(CommandType.values())
                .map(type -> input.apply(type.number()))
                .toList();
    }

    private static byte[] joinResponse(byte[] tpdu) {
        byte[] packet = new NpduHeader(9, 0, 0, Address.eui64(DEVICE), Address.MANAGER, 1, List.of(), KeyKind.JOIN)
                .seal(new Ccm(JOIN_KEY), 1, tpdu);
        return frame(DlpduType.DATA, writer -> writer.payload(new UnsafeBuffer(packet), 0, packet.length));
    }

    private static byte[] frame(DlpduType type, UnaryOperator<DlpduWriter> payload) {
        UnsafeBuffer buffer = new UnsafeBuffer(new byte[Dlpdu.MAX_OCTETS]);
        DlpduWriter writer =
                new DlpduWriter().begin(buffer, 0, 5, 7, Address.BROADCAST, 1).specifier(type, Priority.COMMAND, false);
        return Octets.copy(buffer, 0, payload.apply(writer).finish(new Ccm(Dlpdu.WELL_KNOWN_KEY)));
    }
}
