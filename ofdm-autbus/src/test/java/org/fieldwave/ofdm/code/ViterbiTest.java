package org.fieldwave.ofdm.code;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.fieldwave.dsp.autbus.WorkingMode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ViterbiTest {
    /** Noisy soft bits of random codewords, a row for each lane, and what {@link Viterbi} makes of them. */
    private static final class Batch {
        final int[] places;
        final int octets;
        final int[][] soft;
        final byte[][] sent;
        final byte[] decoded = new byte[Viterbi.BATCH * Viterbi.BLOCK_STRIDE];

        /** Soft bits in steps of 8 pass through the branch metrics without rounding, if they are even. */
        Batch(WorkingMode mode, int blocks, double noise, long seed) {
            SplittableRandom random = new SplittableRandom(seed);
            places = BitMap.of(mode).places();
            octets = mode.codewordOctets();
            soft = new int[blocks][places.length];
            sent = new byte[blocks][octets];
            Viterbi viterbi = new Viterbi();
            int[] words = new int[BitMap.of(mode).axes(0).length];
            for (int lane = 0; lane < blocks; lane++) {
                random.nextBytes(sent[lane]);
                byte[] motherBits = motherBitsOf(sent[lane]);
                Arrays.fill(words, 0);
                for (int bit = 0; bit < places.length; bit++) {
                    if (places[bit] != BitMap.PUNCTURED) {
                        double value = 2 * motherBits[bit] - 1 + noise * random.nextGaussian();
                        soft[lane][bit] = Math.clamp(8 * Math.round(8 * value), -Viterbi.MAX_SOFT, Viterbi.MAX_SOFT);
                        words[places[bit] / 4] |= (soft[lane][bit] & 0xFF) << (8 * (places[bit] % 4));
                    }
                }
                viterbi.load(lane, words, IntStream.range(0, words.length).toArray());
            }
            viterbi.decode(places, blocks, decoded);
        }

        byte[] decoded(int lane) {
            return Arrays.copyOfRange(decoded, lane * Viterbi.BLOCK_STRIDE, lane * Viterbi.BLOCK_STRIDE + octets);
        }

        long agreement(int lane, byte[] word) {
            byte[] motherBits = motherBitsOf(word);
            return IntStream.range(0, places.length)
                    .mapToLong(bit -> (2L * motherBits[bit] - 1) * soft[lane][bit])
                    .sum();
        }
    }

    @Property(tries = 12, seed = "1")
    void findsThePathThatAPlainDecoderFinds(@ForAll WorkingMode mode, @ForAll long seed) {
        Batch batch = new Batch(mode, Viterbi.BATCH, 0.6, seed);
        for (int lane = 0; lane < Viterbi.BATCH; lane += 3) {
            assertThat(batch.agreement(lane, batch.decoded(lane)))
                    .isGreaterThanOrEqualTo(bestAgreement(batch.soft[lane], Byte.SIZE * batch.octets));
        }
    }

    @Test
    void metricsDoNotOverflowOnTheSurestBits() {
        Batch batch = new Batch(WorkingMode.B4, 4, 1000, 1);
        for (int lane = 0; lane < 4; lane++) {
            // Random bits leave the tail in doubt, which may cost the few steps that it has.
            assertThat(batch.agreement(lane, batch.decoded(lane)))
                    .isGreaterThan(bestAgreement(batch.soft[lane], Byte.SIZE * batch.octets) - 16 * Viterbi.MAX_SOFT);
        }
    }

    @ParameterizedTest
    @CsvSource({"B1, 0.8", "B2, 0.65", "B3, 0.58", "A9, 0.58"})
    void decodesNoisyBlocksAsLibfecDoes(WorkingMode mode, double noise) {
        Libfec libfec = new Libfec();
        Batch batch = new Batch(mode, Viterbi.BATCH, noise, 7);
        int damaged = 0;
        int identical = 0;
        for (int lane = 0; lane < Viterbi.BATCH; lane++) {
            byte[] symbols = new byte[2 * (Byte.SIZE * batch.octets + 6)];
            for (int bit = 0; bit < symbols.length; bit++) {
                symbols[bit] = (byte) (128 + batch.soft[lane][bit]);
            }
            byte[] theirs = libfec.viterbi(symbols);
            // Where they differ, it is between paths that are equally likely.
            assertThat(batch.agreement(lane, batch.decoded(lane)))
                    .isGreaterThanOrEqualTo(batch.agreement(lane, theirs));
            identical += Arrays.equals(theirs, batch.decoded(lane)) ? 1 : 0;
            damaged += Arrays.equals(theirs, batch.sent[lane]) ? 0 : 1;
        }
        assertThat(damaged).isPositive();
        assertThat(identical).isPositive();
    }

    @Property(tries = 10, seed = "1")
    void softBitsAreThoseOfThePlainFormula(@ForAll @IntRange(min = 2, max = 4) int axisBits, @ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        float[] coordinates = new float[80];
        float[] snr = new float[80];
        for (int k = 0; k < 80; k++) {
            coordinates[k] = (float) random.nextGaussian();
            snr[k] = random.nextFloat(500);
        }
        int[] words = new int[80];
        new Qam(2 * axisBits).demap(coordinates, snr, 80, words, 0);
        double power = 2 * ((1 << (2 * axisBits)) - 1) / 3.0;
        for (int k = 0; k < 80; k++) {
            double distance = coordinates[k] * Math.sqrt(power);
            for (int bit = 0; bit < axisBits; bit++) {
                double plain = Math.clamp(7 * distance * Math.min(8, 4 * snr[k] / power), -112, 112);
                assertThat((double) (byte) (words[k] >> (8 * bit))).isCloseTo(plain, within(0.51));
                distance = (1 << (axisBits - 1 - bit)) - Math.abs(distance);
            }
        }
    }

    private static byte[] motherBitsOf(byte[] word) {
        byte[] motherBits = new byte[16 * (word.length + 2)];
        ConvolutionalCode.encode(Arrays.copyOf(word, word.length + 2), word.length + 2, motherBits);
        return motherBits;
    }

    /** The textbook recursion, without a traceback. */
    private static long bestAgreement(int[] soft, int freeBits) {
        long[] best = new long[64];
        Arrays.fill(best, 1, 64, Integer.MIN_VALUE);
        for (int step = 0; step < soft.length / 2; step++) {
            long[] next = new long[64];
            Arrays.fill(next, Integer.MIN_VALUE);
            for (int register = 0; register < 128; register += step < freeBits ? 1 : 2) {
                int outputs = ConvolutionalCode.outputsOf(register);
                int gain = (2 * (outputs & 1) - 1) * soft[2 * step] + ((outputs & 2) - 1) * soft[2 * step + 1];
                next[register & 63] = Math.max(next[register & 63], best[register >> 1] + gain);
            }
            best = next;
        }
        return best[0];
    }
}
