package org.fieldwave.dsp.kernel;

import static org.assertj.core.api.Assertions.assertThat;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.fieldwave.dsp.model.Noise;
import org.junit.jupiter.api.Test;

class ToneCancellerTest {
    private static final int SAMPLES = 4 * ToneCanceller.PAGE_SAMPLES;

    /** The power of what cleaning leaves beside unit noise, when a tone lasts for so many samples. */
    private static double residue(double turnsPerSample, double amplitude, int toneSamples) {
        IqBuffer noise = new IqBuffer(SAMPLES);
        new Noise(1).addTo(noise.i, noise.q, SAMPLES, 1);
        IqBuffer x = new IqBuffer(SAMPLES);
        x.copyFrom(noise, 0, 0, SAMPLES);
        for (int n = 0; n < toneSamples; n++) {
            x.i[n] += (float) (amplitude * Math.cos(Math.TAU * turnsPerSample * n + 2));
            x.q[n] += (float) (amplitude * Math.sin(Math.TAU * turnsPerSample * n + 2));
        }
        ToneCanceller canceller = new ToneCanceller(115);
        canceller.start(x, 0, SAMPLES, 0);
        for (int at = 0; at < SAMPLES; at += 512) {
            canceller.clean(x, at, 512, at);
        }
        double energy = 0;
        for (int n = 0; n < SAMPLES; n++) {
            energy += Math.pow(x.i[n] - noise.i[n], 2) + Math.pow(x.q[n] - noise.q[n], 2);
        }
        return energy / SAMPLES;
    }

    @Property(tries = 30, seed = "1")
    void leavesAToneWellBelowTheNoise(
            @ForAll @IntRange(min = -4999, max = 4999) int frequency, @ForAll @IntRange(max = 30) int db) {
        assertThat(residue(frequency / 1e4, Math.pow(10, db / 20.0), SAMPLES)).isLessThan(0.05);
    }

    @Test
    void leavesNoiseUntouched() {
        assertThat(residue(0, 0, 0)).isZero();
    }

    @Test
    void stopsWhenTheToneStops() {
        assertThat(residue(0.1, 30, 2 * ToneCanceller.PAGE_SAMPLES)).isLessThan(0.05);
    }
}
