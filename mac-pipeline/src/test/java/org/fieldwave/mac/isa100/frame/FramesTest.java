package org.fieldwave.mac.isa100.frame;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.HexFormat;
import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.agrona.concurrent.UnsafeBuffer;
import org.bouncycastle.crypto.InvalidCipherTextException;
import org.bouncycastle.crypto.engines.AESEngine;
import org.bouncycastle.crypto.modes.CCMBlockCipher;
import org.bouncycastle.crypto.modes.CCMModeCipher;
import org.bouncycastle.crypto.params.AEADParameters;
import org.bouncycastle.crypto.params.KeyParameter;
import org.fieldwave.dsp.Frame;
import org.fieldwave.mac.isa100.table.HopPattern;
import org.fieldwave.mac.isa100.table.JoinInfo;
import org.fieldwave.mac.isa100.table.SlotRange;
import org.fieldwave.mac.isa100.table.SuperframeRow;
import org.fieldwave.mac.isa100.table.Tai;
import org.fieldwave.mac.isa100.table.Timeslot;
import org.fieldwave.mac.node.Transceiver;
import org.fieldwave.mac.security.Ccm;
import org.fieldwave.mac.security.Key;
import org.fieldwave.mac.slot.Hopping;
import org.fieldwave.mac.wire.OctetReader;
import org.fieldwave.mac.wire.Octets;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** No capture of this protocol is public, so the expected octets are put together from the field tables, and sealed by Bouncy Castle. */
class FramesTest {
    private static final HexFormat HEX = HexFormat.of();
    private static final Key KEY = Key.parse("000102030405060708090a0b0c0d0e0f");
    private static final long EUI64 = 0x0102030405060708L;
    private static final int SLOT_TIME = 0x0A0B0C0D;

    private final UnsafeBuffer out = new UnsafeBuffer(new byte[Transceiver.MAX_PSDU_OCTETS]);
    private final Dpdu dpdu = new Dpdu();

    @Test
    void writesNumbersInOneOctetOrTwo() {
        assertThat(written(ExtUint.write(out, 0, 5))).isEqualTo("0a");
        assertThat(written(ExtUint.write(out, 0, 300))).isEqualTo("5902");
        assertThat(ExtUint.read(OctetReader.of(octets("5902")))).isEqualTo(300);
    }

    @Test
    void hasTheWellKnownConstants() {
        assertThat(LinkSeal.GLOBAL_KEY.revealHex()).isEqualTo("00490053004100200031003000300000");
        assertThat(HopPattern.channels(1, HopPattern.ALL_CHANNELS)).startsWith(19, 12, 20);
        assertThat(HopPattern.channels(4, ~HopPattern.mapOf(List.of(20)))).containsExactly(25, 15);
        // The example of RFC 1071.
        assertThat(InternetChecksum.of(new UnsafeBuffer(octets("0001f203f4f5f6f7")), 0, 8))
                .isEqualTo(0x220D);
    }

    @ParameterizedTest
    @CsvSource({"10485, 25", "10486, 24", "12583, 20"})
    void startsSlotsAfreshEachQuarterSecond(int ticks, int perQuarter) {
        Timeslot timeslot = new Timeslot(ticks);

        assertThat(timeslot.grid().startNs(5L * perQuarter)).isEqualTo(1_250_000_000);
        assertThat(timeslot.grid().slotAt(1_249_999_999)).isEqualTo(5L * perQuarter - 1);
        assertThat(timeslot.nonceTime(5L * perQuarter + 2)).isEqualTo(1280 + 2 * ticks / 1024);
    }

    @Test
    void hopsSlowlyFromTheChannelBirth() {
        Hopping hopping = new SuperframeRow(0, Timeslot.TEN_MS, 50, 0, 3, 0xFFFF, 7, 10)
                .toSuperframe()
                .hopping();

        assertThat(IntStream.of(6, 7, 16, 17, 27).map(asn -> hopping.channel(asn, 0)))
                .containsExactly(25, 15, 15, 20, 25);
        assertThat(hopping.channel(7, 1)).isEqualTo(20);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void sealsAFrameWithItsUnsentChannel(boolean encrypts) throws InvalidCipherTextException {
        String head = "4198 2a 0001 0300 0400 8c" + (encrypts ? "0d" : "09") + "07";
        String tail = "06 4712 02 0500 01a0 00 00 5902";
        String sealed = seal(head + "04" + tail + (encrypts ? "" : "aabb"), encrypts ? "aabb" : "");

        int length = writeData(encrypts, octets("aabb"));

        assertThat(written(length - 2)).isEqualTo((head + tail + (encrypts ? "" : "aabb") + sealed).replace(" ", ""));
        assertThat(dpdu.wrap(frame(length))).isTrue();
        assertThat(dpdu.open(new Ccm(KEY), EUI64, SLOT_TIME, 16)).isFalse();
        assertThat(dpdu.open(new Ccm(KEY), EUI64, SLOT_TIME + 1, 15)).isFalse();
        assertThat(dpdu.open(new Ccm(KEY), EUI64, SLOT_TIME, 15)).isTrue();
        assertThat(dpdu.copyPayload()).isEqualTo(octets("aabb"));
        assertThat(List.of(dpdu.route().source(), dpdu.route().destination(), dpdu.slowHopOffset()))
                .containsExactly(4, 300, 3);
    }

    @Test
    void bindsAnAcknowledgementToItsFrame() throws InvalidCipherTextException {
        dpdu.wrap(frame(writeData(false, octets("aabb"))));
        String mic = Octets.hex(dpdu.mic(), 4);

        int length = new AckWriter()
                .begin(out, dpdu, EUI64, Ack.Kind.QUEUE_FULL)
                .arrival(2_312_000)
                .finish(new Ccm(KEY), SLOT_TIME);

        assertThat(written(length - 2)).isEqualTo("01102aa27809" + seal("01102aa2" + mic + "7809", ""));
        Ack ack = new Ack();
        assertThat(ack.wrap(frame(length))).isTrue();
        assertThat(ack.arrivalNs()).isCloseTo(2_312_000, within(500L));
        assertThat(ack.verify(new Ccm(KEY), EUI64, SLOT_TIME, dpdu.mic())).isTrue();
        assertThat(ack.verify(new Ccm(KEY), EUI64, SLOT_TIME, dpdu.mic() + 1)).isFalse();
        out.putByte(3, (byte) 0xA3);
        assertThat(ack.wrap(frame(length)))
                .as("the other implementation's low bits")
                .isTrue();
    }

    @Test
    void writesAnAdvertisementFieldByField() {
        SuperframeRow superframe = new SuperframeRow(SuperframeRow.JOIN, Timeslot.TEN_MS, 300, 2, 3, 0xFFFF, 1, 25);
        JoinInfo join = new JoinInfo(5, 8, new SlotRange(0, 24, 1), new SlotRange(30, 299, 50));

        int length = new DpduWriter()
                .begin(out, 1, 0x100, Address.NONE, 3)
                .control(0, 7, false)
                .advertisement(0x8000_0001L * Tai.SECOND_NS + 500_000_000, superframe, join)
                .finish(new Ccm(KEY), EUI64, 0, 11);

        assertThat(written(length - 8))
                .isEqualTo("0190 01 0001 0300 10 09 07 18 01000080 0040 f528 06 01 5902 04 32 ffff 58 90 0030 3c64"
                        .replace(" ", ""));
        assertThat(dpdu.wrap(frame(length))).isTrue();
        assertThat(dpdu.auxiliary().advertisement().checksumOk()).isTrue();
        assertThat(dpdu.auxiliary().advertisement().superframe()).isEqualTo(superframe);
        assertThat(dpdu.auxiliary().advertisement().joinInfo()).isEqualTo(join);
    }

    @Property(seed = "1", tries = 400)
    void acceptsNoChangedFrame(
            @ForAll @Size(min = 1, max = 96) byte[] payload,
            @ForAll boolean encrypts,
            @ForAll @IntRange(max = 9999) int place) {
        int length = writeData(encrypts, payload);
        int bit = place % (8 * (length - 2));
        out.putByte(bit / 8, (byte) (out.getByte(bit / 8) ^ 1 << bit % 8));

        assertThat(dpdu.wrap(frame(length)) && dpdu.open(new Ccm(KEY), EUI64, SLOT_TIME, 15))
                .isFalse();
    }

    private int writeData(boolean encrypts, byte[] payload) {
        return new DpduWriter()
                .begin(out, 0x2A, 0x100, 3, 4)
                .control(Dpdu.ACK_WANTED | Dpdu.CLOCK_WANTED, 7, encrypts)
                .slowHopOffset(3)
                .payload(
                        new RouteHeader().set(4, 300, 8, false, 5, RouteHeader.graphEntry(1)),
                        new UnsafeBuffer(payload),
                        0,
                        payload.length)
                .finish(new Ccm(KEY), EUI64, SLOT_TIME, 15);
    }

    private static String seal(String covered, String secret) throws InvalidCipherTextException {
        CCMModeCipher judge = CCMBlockCipher.newInstance(AESEngine.newInstance());
        judge.init(
                true,
                new AEADParameters(
                        new KeyParameter(KEY.reveal()), 32, octets("0102030405060708 0a0b0c0d 2a"), octets(covered)));
        byte[] sealed = new byte[secret.length() / 2 + 4];
        judge.doFinal(sealed, judge.processBytes(octets(secret), 0, secret.length() / 2, sealed, 0));
        return HEX.formatHex(sealed);
    }

    private static byte[] octets(String hex) {
        return HEX.parseHex(hex.replace(" ", ""));
    }

    private String written(int length) {
        return HEX.formatHex(out.byteArray(), 0, length);
    }

    private Frame frame(int length) {
        return new Frame(length).content(out, 0, length, true);
    }
}
