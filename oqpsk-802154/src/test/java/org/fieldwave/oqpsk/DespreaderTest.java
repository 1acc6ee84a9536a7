package org.fieldwave.oqpsk;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Comparator;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.fieldwave.dsp.kernel.IqBuffer;
import org.fieldwave.dsp.model.Noise;
import org.junit.jupiter.api.Test;

class DespreaderTest {
    @Property(tries = 40, seed = "1")
    void equalsPlainInterpolationAndCorrelation(
            @ForAll @DoubleRange(min = 2, max = 60) double firstPeak, @ForAll @DoubleRange(max = 1) double phaseTurns) {
        IqBuffer x = new IqBuffer(256);
        new Noise((long) (100 * firstPeak)).addTo(x.i, x.q, 256, 1);
        SampleWindow window = new SampleWindow();
        window.restartAt(0);
        window.append(x, 0, 256);
        Despreader despreader = new Despreader(1);
        despreader.tune(0);
        despreader.sample(window, firstPeak, phaseTurns, 0);
        float[] scores = new float[Chips.SYMBOLS];
        int decided = despreader.decide(0, scores, 0);
        despreader.assume(0, 9);
        despreader.measure();

        double byLevels = IntStream.range(0, Chips.PER_SYMBOL)
                .mapToDouble(chip -> despreader.level(chip) * Chips.BY_SYMBOL[9 * Chips.PER_SYMBOL + chip])
                .sum();
        assertThat((float) byLevels).isCloseTo(scores[9], within(1e-3f));
        for (int symbol = 0; symbol < Chips.SYMBOLS; symbol++) {
            assertThat(scores[symbol]).isCloseTo(plain(x, firstPeak, phaseTurns, symbol), within(0.05f));
        }
        assertThat(IntStream.range(0, Chips.SYMBOLS).boxed().max(Comparator.comparingDouble(symbol -> scores[symbol])))
                .contains(decided);
        assertThat(despreader.inPhase(0)).isCloseTo(plain(x, firstPeak, phaseTurns, 9), within(0.05f));
        assertThat(despreader.quadrature(0)).isCloseTo(plain(x, firstPeak, phaseTurns + 0.25, 9), within(0.05f));
    }

    @Test
    void takesSilenceForSymbolZero() {
        assertThat(new Despreader(1).decide(0, new float[Chips.SYMBOLS], 0)).isZero();
    }

    private static float plain(IqBuffer x, double firstPeak, double phaseTurns, int symbol) {
        int nearest = (int) Math.rint(firstPeak);
        double t = firstPeak - nearest;
        double[] lagrange = {t * (t - 1) / 2, 1 - t * t, t * (t + 1) / 2};
        double sum = 0;
        for (int chip = 0; chip < Chips.PER_SYMBOL; chip++) {
            double rad = Math.TAU * phaseTurns + chip % 2 * Math.PI / 2;
            for (int k = 0; k < 3; k++) {
                int n = nearest + 2 * chip + k - 1;
                sum += Chips.BY_SYMBOL[symbol * Chips.PER_SYMBOL + chip]
                        * lagrange[k]
                        * (x.i[n] * Math.cos(rad) + x.q[n] * Math.sin(rad));
            }
        }
        return (float) sum;
    }
}
