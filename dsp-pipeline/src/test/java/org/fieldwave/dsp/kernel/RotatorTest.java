package org.fieldwave.dsp.kernel;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class RotatorTest {
    @Property(tries = 20, seed = "1")
    void agreesWithSineAndCosine(@ForAll long seed, @ForAll @IntRange(max = 300) int count) {
        SplittableRandom random = new SplittableRandom(seed);
        double first = random.nextDouble(-1e4, 1e4);
        double step = random.nextDouble(-0.5, 0.5);
        float[] re = new float[count + 3];
        float[] im = new float[count + 3];
        Arrays.fill(re, 0.6f);
        Arrays.fill(im, 0.8f);
        new Rotator().rotate(re, im, 3, count, first, step);
        assertThat(re[2]).isEqualTo(0.6f);
        for (int n = 0; n < count; n++) {
            double angle = Math.atan2(0.8, 0.6) + Math.TAU * (first + n * step);
            assertThat(Math.hypot(re[3 + n] - Math.cos(angle), im[3 + n] - Math.sin(angle)))
                    .isLessThan(1e-6);
        }
    }
}
