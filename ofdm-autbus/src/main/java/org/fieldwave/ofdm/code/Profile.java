package org.fieldwave.ofdm.code;

import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.zip.CRC32;
import java.util.zip.Checksum;
import org.fieldwave.dsp.autbus.CodeRate;

/**
 * What the standard's text leaves to figures and annexes, and we therefore had to choose. No AUTBUS chip has confirmed
 * these values. Whoever holds the full standard or a real recording changes {@link #CURRENT}; transmitter and receiver
 * both follow it.
 *
 * @param blockCheck the four octets after each code block, sent high octet first (7.2.4)
 * @param scrambler added to a block and its check (7.7.2.3)
 * @param firstRoot the power of alpha at which the roots of the Reed-Solomon generator begin (7.7.2.4.1)
 * @param keptBits for each rate, the encoder's outputs that are sent, in order, with the input bit that they belong to
 * @param spreading where the points of an interleaver group lie among the data subcarriers (7.7.2.6)
 * @param reference subcarrier k of a pilot carries 1 - 2 b[k] (7.7.2.6)
 * @param syncBoost the amplitude of the first synchronization symbol, which uses only every second subcarrier
 * @param pilotOffset in carrier mode A, the subcarrier of each eight that carries the reference
 */
public record Profile(
        Supplier<Checksum> blockCheck,
        Recurrence scrambler,
        int firstRoot,
        Map<CodeRate, String> keptBits,
        Spreading spreading,
        Recurrence reference,
        float syncBoost,
        int pilotOffset) {

    public static final Profile CURRENT = new Profile(
            CRC32::new,
            new Recurrence(List.of(2, 11), 0x7FF),
            1,
            Map.of(
                    CodeRate.HALF, "A0 B0",
                    CodeRate.TWO_THIRDS, "A0 B0 A1",
                    CodeRate.THREE_QUARTERS, "A0 B0 A1 B2"),
            (point, group, groups) -> point * groups + group,
            new Recurrence(List.of(2, 5, 8, 11), 0x7FF),
            (float) Math.sqrt(2),
            4);

    /** In carrier mode A, one subcarrier in this many is a pilot (table 36). */
    public static final int PILOT_SPACING = 8;

    /** Places the points of a half-side band's interleaver groups. */
    @FunctionalInterface
    public interface Spreading {
        int dataSubcarrier(int point, int group, int groups);
    }

    /**
     * A sequence in which each bit is the sum of some earlier ones.
     *
     * @param delays how far back those lie
     * @param earlierBits the bits before the first, the latest lowest
     */
    public record Recurrence(List<Integer> delays, int earlierBits) {
        public boolean[] first(int count) {
            int taps = delays.stream().mapToInt(delay -> 1 << (delay - 1)).sum();
            boolean[] bits = new boolean[count];
            int register = earlierBits;
            for (int n = 0; n < count; n++) {
                register = (register << 1) | (Integer.bitCount(register & taps) & 1);
                bits[n] = (register & 1) == 1;
            }
            return bits;
        }
    }
}
