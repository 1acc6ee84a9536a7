package org.fieldwave.ofdm.code;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.fieldwave.dsp.autbus.WorkingMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ReedSolomonTest {
    @Property(tries = 200, seed = "1")
    void correctsUpToHalfOfTheParity(@ForAll WorkingMode mode, @ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        ReedSolomon code = new ReedSolomon(mode.codewordOctets(), mode.messageOctets());
        byte[] sent = codeword(code, mode, random);
        int errors = random.nextInt(parityOf(mode) / 2 + 1);
        byte[] word = damaged(sent, errors, random);
        assertThat(code.correct(word, 0)).isEqualTo(errors);
        assertThat(word).isEqualTo(sent);
    }

    @ParameterizedTest
    @EnumSource
    void agreesWithLibfecOnEitherSideOfTheLimit(WorkingMode mode) {
        Libfec libfec = new Libfec();
        SplittableRandom random = new SplittableRandom(mode.number());
        ReedSolomon code = new ReedSolomon(mode.codewordOctets(), mode.messageOctets());
        for (int errors = 0; errors <= parityOf(mode) / 2 + 3; errors++) {
            byte[] sent = codeword(code, mode, random);
            byte[] ours = damaged(sent, errors, random);
            byte[] theirs = ours.clone();
            int verdict = libfec.reedSolomon(theirs, parityOf(mode));
            int corrected = code.correct(ours, 0);
            if (errors <= parityOf(mode) / 2) {
                assertThat(corrected).isEqualTo(verdict);
                assertThat(ours).isEqualTo(theirs);
            } else {
                // Beyond the limit libfec may also "correct" the octets that shortening left out.
                assertThat(corrected).isEqualTo(ReedSolomon.BEYOND_REPAIR);
                assertThat(theirs).isNotEqualTo(sent);
            }
        }
    }

    private static int parityOf(WorkingMode mode) {
        return mode.codewordOctets() - mode.messageOctets();
    }

    private static byte[] codeword(ReedSolomon code, WorkingMode mode, SplittableRandom random) {
        byte[] word = new byte[mode.codewordOctets()];
        random.nextBytes(word);
        code.encode(word, 0);
        return word;
    }

    private static byte[] damaged(byte[] sent, int errors, SplittableRandom random) {
        byte[] word = sent.clone();
        random.ints(0, word.length).distinct().limit(errors).forEach(at -> word[at] ^= (byte) random.nextInt(1, 256));
        return word;
    }
}
