package org.fieldwave.dsp.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ResamplerTest {
    private static final int INPUTS = 1500;

    @ParameterizedTest
    @CsvSource({"1, 0.33, 0.67", "1.00015, 0.33, 0.67", "0.8138, 0.38, 0.62", "5.3, 0.06, 0.12"})
    void aToneComesOutAsIfSampledAtTheNewRate(double step, double passEdge, double stopEdge) {
        double turns = 0.9 * passEdge;
        float[] out = resampleTone(turns, step, new Interpolator(passEdge, stopEdge));
        assertThat(out.length).isGreaterThan((int) ((INPUTS - 100) / step));
        for (int n = 50; n < out.length; n++) {
            assertThat((double) out[n]).isCloseTo(Math.cos(Math.TAU * turns * n * step), within(0.007));
        }
    }

    @Test
    void whatWouldAliasIsRemoved() {
        float[] out = resampleTone(0.13, 5.3, new Interpolator(0.06, 0.12));
        for (int n = 50; n < out.length; n++) {
            assertThat(out[n]).isCloseTo(0, within(0.002f));
        }
    }

    private static float[] resampleTone(double turns, double step, Interpolator interpolator) {
        Resampler resampler = new Resampler(interpolator, 200);
        SplittableRandom random = new SplittableRandom(1);
        float[] in = new float[200];
        float[] out = new float[2 * INPUTS];
        int outputs = 0;
        for (int taken = 0; taken < INPUTS; ) {
            int count = random.nextInt(in.length);
            for (int n = 0; n < count; n++) {
                in[n] = (float) Math.cos(Math.TAU * turns * (taken + n));
            }
            outputs += resampler.process(in, count, step, out, outputs);
            taken += count;
        }
        return Arrays.copyOf(out, outputs);
    }
}
