package org.fieldwave.ofdm.signal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class SpectrumTest {
    @Property(tries = 20, seed = "1")
    void operationsAgreeWithPlainArithmetic(@ForAll @IntRange(min = 1, max = 90) int size, @ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        Spectrum a = noise(size, random);
        Spectrum b = noise(size, random);
        List<Spectrum> results =
                Stream.generate(() -> new Spectrum(size)).limit(4).toList();
        results.get(0).setSum(a, 3, b);
        results.get(1).setProduct(a, b);
        results.get(2).setConjugateProduct(a, b);
        results.get(3).setPhases(a);
        double power = 0;
        for (int k = 0; k < size; k++) {
            double w = a.re()[k];
            double x = a.im()[k];
            double y = b.re()[k];
            double z = b.im()[k];
            assertValue(results.get(0), k, w + 3 * y, x + 3 * z);
            assertValue(results.get(1), k, w * y - x * z, w * z + x * y);
            assertValue(results.get(2), k, w * y + x * z, x * y - w * z);
            assertValue(results.get(3), k, w / Math.hypot(w, x), x / Math.hypot(w, x));
            power += w * w + x * x;
        }
        assertThat((double) a.meanPower()).isCloseTo(power / size, within(1e-4));
        results.forEach(result -> assertValue(result, size, 0, 0));
    }

    @Property(tries = 20, seed = "1")
    void aDelayIsFoundAndNoiseIsNot(@ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        Spectrum spectrum = noise(320, random);
        PhaseSlope slope = new PhaseSlope(320);
        assertThat(slope.measure(spectrum)).isLessThan(0.25f);
        double turns = random.nextDouble(-0.45, 0.45);
        for (int k = 0; k < 320; k++) {
            spectrum.re()[k] += (float) (10 * Math.cos(Math.TAU * turns * k));
            spectrum.im()[k] += (float) (10 * Math.sin(Math.TAU * turns * k));
        }
        assertThat(slope.measure(spectrum)).isBetween(0.97f, 1f);
        assertThat(slope.turnsPerStep()).isCloseTo(turns, within(1e-4));
    }

    @Test
    void theNoiseLevelOverlooksStrongLines() {
        Spectrum spectrum = noise(640, new SplittableRandom(1));
        Arrays.fill(spectrum.re(), 100, 110, 300);
        assertThat(NoiseLevel.of(spectrum)).isCloseTo(2, within(0.2f));
    }

    private static void assertValue(Spectrum spectrum, int k, double re, double im) {
        assertThat(Math.hypot(spectrum.re()[k] - re, spectrum.im()[k] - im)).isLessThan(1e-5);
    }

    private static Spectrum noise(int size, SplittableRandom random) {
        Spectrum spectrum = new Spectrum(size);
        for (int k = 0; k < size; k++) {
            spectrum.re()[k] = (float) random.nextGaussian();
            spectrum.im()[k] = (float) random.nextGaussian();
        }
        return spectrum;
    }
}
