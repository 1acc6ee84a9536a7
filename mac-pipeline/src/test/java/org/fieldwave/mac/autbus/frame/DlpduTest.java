package org.fieldwave.mac.autbus.frame;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.agrona.concurrent.UnsafeBuffer;
import org.fieldwave.dsp.autbus.SideBand;
import org.fieldwave.dsp.autbus.WorkingMode;
import org.fieldwave.mac.autbus.plan.Allocations;
import org.fieldwave.mac.autbus.plan.BusConfig;
import org.fieldwave.mac.autbus.plan.Channel;
import org.fieldwave.mac.autbus.plan.Extent;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DlpduTest {
    private static String withoutCrc(byte[] dlpdu) {
        return HexFormat.of().formatHex(dlpdu, 0, dlpdu.length - Dlpdu.CRC_OCTETS);
    }

    @Test
    void theCheckIsCrc16CcittFalse() {
        byte[] text = "123456789".getBytes(StandardCharsets.US_ASCII);

        assertThat(Checksum.of(new UnsafeBuffer(text), 0, text.length)).isEqualTo(0x29B1);
    }

    @ParameterizedTest
    @CsvSource({
        "BASIC_CONFIGURATION, 26",
        "RT_ALLOCATION, 22",
        "NRT_ALLOCATION, 22",
        "ACCESS_NOTIFICATION, 16",
        "RESOURCE_APPLICATION, 16",
        "RESOURCE_RELEASE, 12",
        "STATUS_QUERY, 8",
        "STATUS_RESPONSE, 20",
        "ANNOUNCEMENT, 20",
        "CLOCK, 33",
        "DATA, 7"
    })
    void theCrcLiesWhereTheFiguresPutIt(DlpduType type, int offset) {
        assertThat(DlpduWriter.of(type).build()).hasSize(offset + Dlpdu.CRC_OCTETS);
    }

    @Test
    void theBasicConfigurationIsLaidOutAsInFigures61And62() {
        byte[] dlpdu = BusConfig.of(WorkingMode.B10, WorkingMode.A9, 8, 4)
                .write(DlpduWriter.of(DlpduType.BASIC_CONFIGURATION))
                .set(Field.VERSION, 1)
                .set(Field.FRAME_ID, 0xABCDE)
                .set(Field.ACCESS_STATUS, NodeState.RUNNING)
                .set(Field.NODE_COUNT, 9)
                .set(Field.GROUP_COUNT, 2)
                .set(Field.DOWNLINK_SYMBOLS, 8)
                .build();

        // Modes 0011 001001 010100; random access every 64 symbols, lower band, A8, one symbol from symbol 10.
        assertThat(withoutCrc(dlpdu))
                .isEqualTo("02001a" + "0100" + "0000000abcde" + "3254" + "10090208" + "40" + "000040" + "88" + "00a001"
                        + "00");
        assertThat(BusConfig.read(Dlpdu.of(dlpdu))).contains(BusConfig.of(WorkingMode.B10, WorkingMode.A9, 8, 4));
    }

    @Test
    void anAllocationIsLaidOutAsInFigure65() {
        List<Extent> extents = List.of(
                new Extent(SideBand.UPPER, WorkingMode.B3, 0x123, 2),
                new Extent(SideBand.LOWER, WorkingMode.A1, 0x145, 3));
        Channel channel = new Channel(0x102, 5, 7, NodeId.BROADCAST, 0x40, 512, extents, Channel.FOREVER);

        assertThat(withoutCrc(Allocations.write(channel, 1, 0)))
                .isEqualTo("050016" + "0102" + "01" + "0007" + "40" + "4003" + "2005" + "4d123002" + "81145003" + "01");
    }

    @Property(seed = "1", tries = 200)
    void everyFieldIsReadAsItWasWritten(@ForAll DlpduType type, @ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        Map<Field, Long> values = new EnumMap<>(Field.class);
        DlpduWriter writer = DlpduWriter.of(type);
        type.fields()
                .forEach(field ->
                        writer.set(field, values.computeIfAbsent(field, _ -> random.nextLong() & field.max())));

        Dlpdu dlpdu = Dlpdu.of(writer.build());

        assertThat(dlpdu.crcOk()).isTrue();
        values.forEach((field, value) -> assertThat(dlpdu.getLong(field)).isEqualTo(value));
    }

    @Test
    void aDlpduThatIsTooShortForItsTypeIsMalformed() {
        assertThat(Dlpdu.of(HexFormat.of().parseHex("0a000700010000ffff")).isWellFormed())
                .isFalse();
        assertThat(Dlpdu.of(DlpduWriter.of(DlpduType.ADDRESS_ASSIGNMENT, new byte[6])
                                .set(Field.NODE_COUNT, 2)
                                .build())
                        .isWellFormed())
                .isFalse();
    }

    @Property(seed = "2", tries = 100)
    void fragmentsJoinInAnyOrderAndNeverWithOneMissing(
            @ForAll @IntRange(min = 1, max = 30_585) int length, @ForAll @IntRange(min = 64, max = 3000) int wanted) {
        byte[] message = new byte[length];
        new SplittableRandom(length).nextBytes(message);
        List<byte[]> dlpdus = new ArrayList<>(new Fragments(wanted).cut(0x80, 1, 2, message, wanted));
        assertThat(Dlpdu.of(dlpdus.getLast()).fragment()).isEqualTo(dlpdus.size() == 1 ? 0 : 1);
        Collections.shuffle(dlpdus, new SplittableRandom(wanted));
        Reassembler reassembler = new Reassembler();

        byte[] last = dlpdus.removeLast();

        assertThat(dlpdus).allMatch(dlpdu -> reassembler.accept(Dlpdu.of(dlpdu)).isEmpty());
        assertThat(reassembler.accept(Dlpdu.of(last)).orElseThrow()).isEqualTo(message);
    }
}
