package org.fieldwave.mac.autbus.type;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.math.BigInteger;
import java.time.Duration;
import java.time.LocalDateTime;
import java.util.BitSet;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;

class DataTypeTest {
    private static final HexFormat HEX = HexFormat.of();

    private record Reading(long id, List<Long> samples) {}

    private static <T> void assertCoding(DataType<T> type, T value, String hex) {
        assertThat(HEX.formatHex(type.encode(value))).isEqualTo(hex);
        assertThat(type.decode(HEX.parseHex(hex)).orElseThrow()).isEqualTo(value);
    }

    @Test
    void valuesAreCodedAsTheTablesOfClause4Say() {
        assertCoding(DataType.UINT16, 0x1234L, "1234");
        assertCoding(DataType.UINT64, -1L, "ffffffffffffffff");
        assertCoding(DataType.UINT128, BigInteger.TWO.pow(127).add(BigInteger.ONE), "80000000000000000000000000000001");
        // 31 December 1999 was a Friday, day 5; 58.5 s are 0xe484 ms.
        assertCoding(DataType.DATE2000, LocalDateTime.of(1999, 12, 31, 23, 59, 58, 500_000_000), "e4843b17bf0c63");
        assertCoding(DataType.TIMEOFDAY, LocalDateTime.of(1985, 1, 1, 0, 0, 1), "000003e8016e");
        assertCoding(DataType.TIMEDIFFER, Duration.ofDays(2).plusMillis(255), "000000ff0002");
        assertCoding(DataType.string(2), new byte[] {1, 2}, "0102");
        assertCoding(DataType.bitmap(2), BitSet.valueOf(new long[] {0b10_0000_0001}), "020102");
    }

    @Test
    void complexTypesNest() {
        DataType<List<Long>> pair = DataType.array(DataType.UINT16, 2);
        DataType<Reading> reading =
                DataType.struct(in -> new Reading(DataType.UINT8.read(in), pair.read(in)), (out, value) -> {
                    DataType.UINT8.write(out, value.id);
                    pair.write(out, value.samples);
                });

        assertCoding(
                DataType.array(reading, 2),
                List.of(new Reading(1, List.of(2L, 3L)), new Reading(4, List.of(5L, 6L))),
                "01000200030400050006");
    }

    @Test
    void whatATypeCannotHoldIsRefusedBothWays() {
        assertThat(DataType.UINT16.decode(new byte[1])).isEmpty();
        assertThat(DataType.UINT16.decode(new byte[3])).isEmpty();
        assertThat(DataType.DATE2000.decode(HEX.parseHex("00000000" + "1e0219")))
                .as("30 February")
                .isEmpty();
        assertThat(DataType.TIMEDIFFER.decode(HEX.parseHex("ffffffff0000"))).isEmpty();
        assertThatThrownBy(() -> DataType.UINT8.encode(256L)).isInstanceOf(IllegalArgumentException.class);
        assertThatThrownBy(() -> DataType.DATE2000.encode(LocalDateTime.of(2051, 1, 1, 0, 0)))
                .isInstanceOf(IllegalArgumentException.class);
    }
}
