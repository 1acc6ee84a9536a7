package org.fieldwave.mac.lldn.frame;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.BitSet;
import java.util.HexFormat;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.fieldwave.dsp.Crc16;
import org.fieldwave.dsp.Frame;
import org.fieldwave.mac.node.Transceiver;
import org.fieldwave.mac.wire.Octets;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ShortFrameTest {
    private static final Identity VALVE = new Identity(0x0102030405060708L, 2, Identity.Kind.ACTUATOR);
    private static final Assignment SHARED = new Assignment(0x1234, 20, 7, 3, true, true);
    private static final Superframe TWENTY = new Superframe(10_000, 416, 64, 192, false, 20, 0);

    private final ShortFrameWriter writer = new ShortFrameWriter();

    private String written() {
        return HexFormat.of().formatHex(Octets.copy(writer.psdu(), 0, writer.length() - Crc16.OCTETS));
    }

    private ShortFrame readBack() {
        ShortFrame view = new ShortFrame(Numbering.PROPOSAL);
        assertThat(view.wrap(new Frame(writer.length()).content(writer.psdu(), 0, writer.length(), true)))
                .isTrue();
        assertThat(view.isWellFormed()).isTrue();
        return view;
    }

    @ParameterizedTest
    @CsvSource({"DISCOVERY, 0401", "CONFIGURATION, 0403", "RESET, 0407"})
    void modesAreThoseOfTable2(Mode mode, String octets) {
        writer.setupBeacon(mode);

        assertThat(written()).isEqualTo(octets);
        assertThat(readBack().mode()).isEqualTo(mode);
    }

    @ParameterizedTest
    @CsvSource({"DISCOVER_RESPONSE, 8411", "CONFIGURATION_REQUEST, 8492", "DATA, 8418"})
    void acknowledgementsAreThoseOfTable3(AckType type, String octets) {
        writer.ack(type);

        assertThat(written()).isEqualTo(octets);
        assertThat(readBack().isAckOf(type)).isTrue();
    }

    @Test
    void theGroupAcknowledgementStartsAtBit2() {
        writer.onlineBeacon(true, BitSet.valueOf(new long[] {1 | 1 << 6 | 1 << 19}), 20);

        assertThat(written()).isEqualTo("04060120");
        assertThat(readBack().isDownlink()).isTrue();
        assertThat(IntStream.range(0, 64).filter(readBack()::acknowledges)).containsExactly(0, 6, 19);
    }

    @Test
    void dataCarriesAnAddressOnlyIfItsSlotDoesNotTell() {
        writer.data(new Assignment(0x1234, 20, 7, 1, false, false), 2, 0xABCD);
        assertThat(written()).isEqualTo("c4cdab");

        writer.data(SHARED, 2, 0xABCD);
        assertThat(written()).isEqualTo("c43412cdab");
        assertThat(readBack().value(readBack().valueOctets(SHARED))).isEqualTo(0xABCD);
        assertThat(readBack().valueOctets(new Assignment(0x1235, 20, 7, 3, true, true)))
                .isZero();
    }

    @Test
    void commandsHaveTheDocumentedLayoutsAndJustFitTheManagementSlots() {
        ManagementSlots slots = new ManagementSlots(192_000);
        check(new Command.DiscoverResponse(VALVE), "44 01 0807060504030201 02 01");

        check(new Command.ConfigurationResponse(VALVE, SHARED), "44 02 0807060504030201 02 01 3412 14 07 03 01 01");
        assertThat(slots.endNs() - slots.uplinkNs()).isEqualTo(960_000 + Transceiver.durationNs(writer.length()));

        check(
                new Command.ConfigurationRequest(VALVE.eui64(), SHARED, TWENTY),
                "44 82 0807060504030201 3412 14 07 03 01 01 102700 a001 4000 c000 00 14 00");
        assertThat(slots.uplinkNs() - slots.downlinkNs()).isEqualTo(192_000 + Transceiver.durationNs(writer.length()));
    }

    private void check(Command command, String octets) {
        writer.command(command);
        assertThat(written()).isEqualTo(octets.replace(" ", ""));
        assertThat(readBack().command()).contains(command);
    }

    @Test
    void twentyTwoOctetReadingsFitTenMillisecondsOnlyWithoutTurnarounds() {
        assertThat(TWENTY.neededNs()).isEqualTo(9_088_000);
        assertThat(new Superframe(10_000, 352 + 192, 192, 192, false, 20, 0).isSound())
                .isFalse();
    }

    @Property(seed = "1", tries = 500)
    void aFrameWithinTheToleranceIsFoundInItsSlot(
            @ForAll @IntRange(max = 40) int sensors,
            @ForAll @IntRange(max = 40) int actuators,
            @ForAll boolean managed,
            @ForAll @IntRange(min = -32_000, max = 32_000) int errorNs) {
        Superframe superframe = new Superframe(100_000, 416, 64, 192, managed, sensors, actuators);

        for (int slot = 0; slot < superframe.slots(); slot++) {
            assertThat(superframe.slotAt(superframe.startNs(slot) + errorNs)).isEqualTo(slot);
        }
        assertThat(superframe.slotAt(superframe.beaconNs())).isEqualTo(Superframe.NO_SLOT);
        assertThat(superframe.slotAt(superframe.periodNs())).isEqualTo(Superframe.NO_SLOT);
    }
}
