package org.fieldwave.mac.wiapa.frame;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.agrona.MutableDirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.fieldwave.dsp.Frame;
import org.fieldwave.mac.security.Ccm;
import org.fieldwave.mac.security.Key;
import org.fieldwave.mac.wire.OctetReader;
import org.junit.jupiter.api.Test;

/** The expected octets were laid out by hand from the standard's tables. */
class FramesTest {
    private static final HexFormat HEX = HexFormat.of();
    private static final Key KEY = Key.parse("000102030405060708090a0b0c0d0e0f");
    private static final Key OTHER_KEY = Key.parse("ff0102030405060708090a0b0c0d0e0f");

    private static LinkEntry link(int slot, int superframeNumber) {
        return new LinkEntry(
                0x1234,
                0x0300,
                LinkEntry.Cast.UNICAST,
                LinkEntry.Option.RECEIVE,
                LinkEntry.SlotType.MANAGEMENT,
                slot,
                superframeNumber,
                7);
    }

    @Test
    void linkCommandsFollowTables10To17() {
        SuperframeEntry superframe = new SuperframeEntry(7, 3, 256, true, 0x010203040506L);
        Map<LinkCommand, String> expected = Map.of(
                new LinkCommand.AddLink(List.of(link(40, 2))), "01" + "341200030002012800020700",
                new LinkCommand.UpdateLink(List.of(link(40, 2))), "02" + "341200030002012800020700",
                new LinkCommand.ReleaseLink(List.of(link(40, 2))), "03" + "341200030002012800020700",
                new LinkCommand.AddSuperframe(superframe), "04" + "070003000101060504030201",
                new LinkCommand.UpdateSuperframe(superframe), "05" + "070003000101060504030201",
                new LinkCommand.ReleaseSuperframe(superframe), "06" + "070003000101060504030201",
                new LinkCommand.KeepAlive(), "07");

        expected.forEach((command, hex) -> {
            assertThat(HEX.formatHex(command.toOctets())).isEqualTo(hex);
            assertThat(LinkCommand.read(OctetReader.of(HEX.parseHex(hex)))).contains(command);
            assertThat(LinkCommand.read(OctetReader.of(HEX.parseHex(hex + "00"))))
                    .isEmpty();
        });
    }

    @Test
    void aLongPeriodLinkIsUsedInTheCycleOfFigure55() {
        SuperframeEntry superframe = new SuperframeEntry(7, 3, 8, true, 3);

        // The cycle whose beacon is in slot 19 has a transmit flag of 0.
        assertThat(superframe.activeSlot() + superframe.placeOf(link(4, 0))).isEqualTo(19 + 4);
    }

    @Property(seed = "62601", tries = 100)
    void aSecuredFrameOpensOnlyUnchangedInItsSlotUnderItsKey(@ForAll Security security, @ForAll byte damage) {
        byte[] payload = HEX.parseHex("00112233445566778899aabbccddeeff0011");
        NetworkCipher cipher = new NetworkCipher(new Ccm(KEY));
        FrameWriter writer = new FrameWriter(0x5741, 1, security);
        writer.joinAs(0x0305, security == Security.NONE ? null : cipher);
        writer.setTimeSource(0x0300);
        UnsafeBuffer psdu = new UnsafeBuffer(new byte[127]);
        int length = writer.data(psdu, 1000, 0x0300, false, content(payload));
        Dlpdu view = view(psdu, length);

        assertThat(HEX.formatHex(psdu.byteArray(), 0, 9)).isEqualTo("619809415700030503");
        assertThat(view.readControl() && view.clockRecipient() && !view.isCommand())
                .isTrue();
        assertThat(length).isEqualTo(9 + 1 + payload.length + security.micOctets() + 2);
        if (security != Security.NONE) {
            assertThat(view.payload().rest()).isNotEqualTo(payload);
            assertThat(view.open(cipher, 1001) || view.open(new NetworkCipher(new Ccm(OTHER_KEY)), 1000))
                    .isFalse();
            assertThat(view.open(cipher, 1000)).isTrue();
        }
        assertThat(view.payload().rest()).isEqualTo(payload);

        int place = (damage & 0xFF) % (length - 2);
        psdu.putByte(place, (byte) (psdu.getByte(place) ^ 0x10));
        Dlpdu damaged = view(psdu, length);
        assertThat(damaged.readControl() && damaged.open(cipher, 1000)).isFalse();
    }

    @Test
    void onlyTheJoinKeyProvesARequestAndOpensItsGrant() {
        SplittableRandom random = new SplittableRandom(1);
        AssociationRequest request = AssociationRequest.of(KEY, 42, AssociationRequest.Role.FIELD, 1000, random);
        AssociationResponse grant = AssociationResponse.grant(request, 42, 0x0305, KEY, OTHER_KEY, random);
        var later = new AssociationRequest(
                request.capability(), request.role(), 2000, request.challenge(), request.proof());
        var elsewhere =
                new AssociationResponse(0x0306, grant.status(), grant.challenge(), grant.salt(), grant.sealedKey());

        assertThat(request.isProvenBy(KEY, 42)).isTrue();
        assertThat(request.isProvenBy(OTHER_KEY, 42) || request.isProvenBy(KEY, 43) || later.isProvenBy(KEY, 42))
                .isFalse();
        assertThat(grant.networkKey(KEY, 42)).contains(OTHER_KEY);
        assertThat(grant.networkKey(OTHER_KEY, 42)).isEmpty();
        assertThat(grant.networkKey(KEY, 43)).isEmpty();
        assertThat(elsewhere.networkKey(KEY, 42)).isEmpty();
    }

    private static Dlpdu view(UnsafeBuffer psdu, int length) {
        Dlpdu view = new Dlpdu();
        view.wrap(new Frame(127).content(psdu, 0, length, true));
        return view;
    }

    private static FrameWriter.Content content(byte[] payload) {
        return new FrameWriter.Content() {
            @Override
            public int sequence() {
                return 9;
            }

            @Override
            public int copyTo(MutableDirectBuffer psdu, int offset) {
                psdu.putBytes(offset, payload);
                return offset + payload.length;
            }
        };
    }
}
