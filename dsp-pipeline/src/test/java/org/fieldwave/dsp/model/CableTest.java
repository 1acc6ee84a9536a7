package org.fieldwave.dsp.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.stream.IntStream;
import org.fieldwave.dsp.InputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CableTest {
    private static final double RATE_HZ = 98.304e6;

    @Test
    void lossIsTheStandardsAt100MHzAndFollowsTheRootOfFrequency() {
        assertThat(lossDb(Cable.twistedPair(100), 100e6)).isCloseTo(30, within(1e-9));
        assertThat(lossDb(Cable.twistedPair(500), 4e6)).isCloseTo(30, within(1e-9));
        assertThat(Cable.twistedPair(180).delayNs()).isCloseTo(1000, within(1.0));
    }

    @Test
    void aStubNotchesWhereItIsAQuarterWaveLong() {
        Cable cable = new Cable(0, 1, 0.6, List.of(3.0));
        assertThat(lossDb(cable, 15e6)).isGreaterThan(30);
        assertThat(lossDb(cable, 30e6)).isLessThan(0.1);
    }

    @ParameterizedTest
    @ValueSource(doubles = {1.536e6, 11e6, 32.256e6})
    void theFilterDoesToAToneWhatTheResponseSays(double hz) {
        Cable cable = Cable.twistedPair(120).withStubs(List.of(0.5, 2.0));
        CableFilter filter = new CableFilter(cable, RATE_HZ);
        Cable.Gain gain = cable.gainAt(hz);
        double radiansPerSample = Math.TAU * hz / RATE_HZ;
        int first = 0;
        for (int count : new int[] {3000, 100, 7000}) {
            float[] samples = new float[count];
            for (int n = 0; n < count; n++) {
                samples[n] = (float) Math.cos(radiansPerSample * (first + n));
            }
            filter.apply(samples, count);
            for (int n = first == 0 ? 2100 : 0; n < count; n += 7) {
                double angle = radiansPerSample * (first + n - CableFilter.LATENCY_SAMPLES) + gain.radians();
                assertThat(samples[n] / gain.magnitude()).isCloseTo(Math.cos(angle), within(0.01));
            }
            first += count;
        }
    }

    @Test
    void impossibleCablesAreRefused() {
        assertThatThrownBy(() -> Cable.twistedPair(-1)).isInstanceOf(InputException.class);
        assertThatThrownBy(() -> new CableFilter(Cable.twistedPair(5000), RATE_HZ))
                .hasMessageContaining("too long");
    }

    @Test
    void interferenceHasThePowerThatWasAskedFor() {
        float[] samples = new float[400_000];
        new Interference(new Interference.Carrier(0.1, 2), new Interference.Impulses(0.002, 10, 50), 1)
                .addTo(samples, samples.length);
        double power = IntStream.range(0, samples.length)
                .mapToDouble(n -> samples[n] * samples[n])
                .sum();
        assertThat(power / samples.length).isCloseTo(2 + 0.002 * 10 * 50, within(0.15));
    }

    private static double lossDb(Cable cable, double hz) {
        return -20 * Math.log10(cable.gainAt(hz).magnitude());
    }
}
