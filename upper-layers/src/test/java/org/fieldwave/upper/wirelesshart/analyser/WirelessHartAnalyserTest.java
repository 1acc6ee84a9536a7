package org.fieldwave.upper.wirelesshart.analyser;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HexFormat;
import java.util.List;
import java.util.function.UnaryOperator;
import org.agrona.concurrent.UnsafeBuffer;
import org.fieldwave.dsp.Frame;
import org.fieldwave.mac.dissect.Analyser;
import org.fieldwave.mac.dissect.Dissection;
import org.fieldwave.mac.dissect.Dissector;
import org.fieldwave.mac.dissect.Protocol;
import org.fieldwave.mac.dissect.Value;
import org.fieldwave.mac.ieee802154.Ieee802154Analyser;
import org.fieldwave.mac.security.Ccm;
import org.fieldwave.mac.security.Key;
import org.fieldwave.mac.security.KeyRing;
import org.fieldwave.mac.wire.Octets;
import org.fieldwave.mac.wirelesshart.frame.Address;
import org.fieldwave.mac.wirelesshart.frame.Advertisement;
import org.fieldwave.mac.wirelesshart.frame.Dlpdu;
import org.fieldwave.mac.wirelesshart.frame.DlpduType;
import org.fieldwave.mac.wirelesshart.frame.DlpduWriter;
import org.fieldwave.mac.wirelesshart.frame.Priority;
import org.fieldwave.upper.wirelesshart.command.Command;
import org.fieldwave.upper.wirelesshart.command.CommandType;
import org.fieldwave.upper.wirelesshart.command.Field;
import org.fieldwave.upper.wirelesshart.command.Values;
import org.fieldwave.upper.wirelesshart.packet.KeyKind;
import org.fieldwave.upper.wirelesshart.packet.Npdu;
import org.fieldwave.upper.wirelesshart.packet.NpduHeader;
import org.fieldwave.upper.wirelesshart.packet.Tpdu;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WirelessHartAnalyserTest {
    private static final Key NETWORK_KEY = Key.parse("000102030405060708090a0b0c0d0e0f");
    private static final Key SESSION_KEY = Key.parse("101112131415161718191a1b1c1d1e1f");
    private static final long FIRST_ASN = 0x12_3456_789AL;
    private static final long SLOT_NS = 10_000_000;

    private final Analyser analyser =
            new WirelessHartAnalyser(new KeyRing(List.of(), List.of(NETWORK_KEY), List.of(SESSION_KEY)), false);
    private final Dissector auto = Dissector.choosingAmong(List.of(analyser, new Ieee802154Analyser()));

    private static byte[] frame(long asn, DlpduType type, Key key, UnaryOperator<DlpduWriter> payload) {
        UnsafeBuffer buffer = new UnsafeBuffer(new byte[Dlpdu.MAX_OCTETS]);
        DlpduWriter writer = new DlpduWriter()
                .begin(buffer, 0, asn, 7, type == DlpduType.ADVERTISE ? Address.BROADCAST : 1, 2)
                .specifier(type, Priority.COMMAND, !key.equals(Dlpdu.WELL_KNOWN_KEY));
        return Octets.copy(buffer, 0, payload.apply(writer).finish(new Ccm(key)));
    }

    private static byte[] keepAlive(long asn, Key key) {
        return frame(asn, DlpduType.KEEP_ALIVE, key, writer -> writer);
    }

    private static byte[] report(long asn, long counter, String tag) {
        Command response = CommandType.READ_LONG_TAG.response(Values.of(Field.LONG_TAG, tag));
        byte[] packet = new NpduHeader(9, 0, 0, Address.GATEWAY, 2, Npdu.NO_PROXY, List.of(), KeyKind.SESSION)
                .seal(
                        new Ccm(SESSION_KEY),
                        counter,
                        new Tpdu(false, true, false, 0, 0, 0, List.of(response)).toByteArray());
        return frame(
                asn, DlpduType.DATA, NETWORK_KEY, writer -> writer.payload(new UnsafeBuffer(packet), 0, packet.length));
    }

    private static Frame heard(byte[] psdu, long slot) {
        return new Frame(psdu.length)
                .content(new UnsafeBuffer(psdu), 0, psdu.length, true)
                .place(11, 0, 0, slot * SLOT_NS);
    }

    private String field(byte[] psdu, long slot, String path) {
        return auto.dissect(heard(psdu, slot))
                .toFields()
                .find(path)
                .map(Value::toString)
                .orElse("absent");
    }

    private void hearAnAdvertisement() {
        Advertisement content = new Advertisement(1, 1, 15, 0x7FFF, 0, List.of());
        auto.dissect(heard(
                frame(FIRST_ASN, DlpduType.ADVERTISE, Dlpdu.WELL_KNOWN_KEY, writer -> writer.advertisement(content)),
                0));
    }

    @Test
    void cannotJudgeAMicBeforeItKnowsTheSlot() {
        assertThat(field(keepAlive(FIRST_ASN, NETWORK_KEY), 0, "link.mic")).isEqualTo("no-key");
    }

    @ParameterizedTest
    @CsvSource({"5, 5", "10000000, 10000100", "100000, 1", "700, -5000"})
    void findsTheSlotByTheClockOrElseByTheMic(long slotsLater, long slotsByTheClock) {
        hearAnAdvertisement();

        Dissection dissection = auto.dissect(heard(keepAlive(FIRST_ASN + slotsLater, NETWORK_KEY), slotsByTheClock));

        assertThat(dissection.asn()).hasValue(FIRST_ASN + slotsLater);
    }

    @Test
    void callsForgedAndReplayedFramesBad() {
        hearAnAdvertisement();
        byte[] early = keepAlive(FIRST_ASN + 1, NETWORK_KEY);
        assertThat(field(early, 1, "link.mic")).isEqualTo("ok");
        assertThat(field(keepAlive(FIRST_ASN + 500, NETWORK_KEY), 500, "link.mic"))
                .isEqualTo("ok");

        assertThat(field(keepAlive(FIRST_ASN + 501, SESSION_KEY), 501, "link.mic"))
                .isEqualTo("bad");
        assertThat(field(early, 513, "link.mic")).isEqualTo("bad");
    }

    @Test
    void rebuildsCountersAcrossWrapsAndGaps() {
        hearAnAdvertisement();
        long slot = 0;
        for (long counter : new long[] {70_000, 70_143, 70_144, 70_140, 75_000}) {
            slot++;
            assertThat(field(report(FIRST_ASN + slot, counter, "TT"), slot, "network.counter"))
                    .isEqualTo(Long.toString(counter));
        }
        assertThat(field(report(FIRST_ASN + 9, 75_000, "TT"), 9, "network.repeated"))
                .isEqualTo("true");
    }

    @Test
    void keepsTextFromTheAirOnItsLine() {
        hearAnAdvertisement();

        String comment = auto.dissect(heard(report(FIRST_ASN + 1, 0, "a\u001b[2J\nlink: mic=ok"), 1))
                .toComment();

        assertThat(comment).contains("long_tag=a?[2J?link: mic=ok");
    }

    @Test
    void leavesALookAlikeToItsCarrierUnlessTheUserNamesTheProtocol() {
        Frame zigbee = heard(HexFormat.of().parseHex("418801cd0400000100" + "0800000001001e05aabbccdd" + "0000"), 0);

        assertThat(auto.protocolOf(zigbee)).isEqualTo(Protocol.IEEE802154);
        assertThat(Dissector.preferring(analyser, new Ieee802154Analyser()).protocolOf(zigbee))
                .isEqualTo(Protocol.WIRELESSHART);
    }
}
