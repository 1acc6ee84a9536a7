package org.fieldwave.dsp.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.fieldwave.dsp.model.Noise;

class LagCorrelatorTest {
    @Property(tries = 50, seed = "1")
    void equalsThePlainSums(
            @ForAll @IntRange(min = 1, max = 8) int sixteens,
            @ForAll @IntRange(min = 1, max = 9) int stretches,
            @ForAll @IntRange(max = 100) int lag) {
        int length = 16 * sixteens;
        IqBuffer x = new IqBuffer(101 + length * stretches);
        new Noise(lag).addTo(x.i, x.q, x.i.length, 1);
        LagCorrelator correlator = new LagCorrelator(stretches);
        correlator.measure(x, 101, length, stretches, lag);

        for (int stretch = 0; stretch < stretches; stretch++) {
            float re = 0;
            float im = 0;
            float energy = 0;
            for (int n = 101 + stretch * length; n < 101 + (stretch + 1) * length; n++) {
                re += x.i[n] * x.i[n - lag] + x.q[n] * x.q[n - lag];
                im += x.q[n] * x.i[n - lag] - x.i[n] * x.q[n - lag];
                energy += x.i[n] * x.i[n] + x.q[n] * x.q[n];
            }
            assertThat(new float[] {correlator.re(stretch), correlator.im(stretch), correlator.energy(stretch)})
                    .containsExactly(new float[] {re, im, energy}, within(1e-3f));
        }
    }
}
