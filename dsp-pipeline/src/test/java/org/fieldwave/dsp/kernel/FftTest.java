package org.fieldwave.dsp.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class FftTest {
    private static final int SIZE = 128;

    @Property(tries = 10, seed = "1")
    void givesEveryBinOfRealSamples(@ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        float[] samples = new float[SIZE];
        for (int n = 0; n < SIZE; n++) {
            samples[n] = (float) random.nextGaussian();
        }
        float[] re = new float[SIZE / 2];
        float[] im = new float[SIZE / 2];
        Fft fft = Fft.real(SIZE);
        fft.forward(samples, samples, 0);
        fft.getBins(0, SIZE / 2, re, im);
        for (int bin = 0; bin < SIZE / 2; bin++) {
            double plainRe = 0;
            double plainIm = 0;
            for (int n = 0; n < SIZE; n++) {
                plainRe += samples[n] * Math.cos(Math.TAU * bin * n / SIZE);
                plainIm += samples[n] * (bin == 0 ? Math.cos(Math.PI * n) : -Math.sin(Math.TAU * bin * n / SIZE));
            }
            assertThat((double) re[bin]).isCloseTo(plainRe, within(1e-4));
            assertThat((double) im[bin]).isCloseTo(plainIm, within(1e-4));
        }
    }

    @Property(tries = 10, seed = "1")
    void agreesWithThePlainSumBothWays(@ForAll long seed, @ForAll boolean complex) {
        SplittableRandom random = new SplittableRandom(seed);
        int count = random.nextInt(1, 50);
        int firstBin = complex ? random.nextInt(-40, 10) : random.nextInt(1, 10);
        float[] re = new float[count];
        float[] im = new float[count];
        for (int k = 0; k < count; k++) {
            re[k] = (float) random.nextGaussian();
            im[k] = (float) random.nextGaussian();
        }
        Fft fft = complex ? Fft.complex(SIZE) : Fft.real(SIZE);
        float[] i = new float[SIZE];
        float[] q = new float[SIZE];
        fft.setBins(firstBin, count, re, im);
        fft.inverse(i, q, 0);
        for (int n = 0; n < SIZE; n++) {
            double plain = 0;
            for (int k = 0; k < count; k++) {
                double angle = Math.TAU * (firstBin + k) * n / SIZE;
                plain += re[k] * Math.cos(angle) - im[k] * Math.sin(angle);
            }
            assertThat((double) i[n]).isCloseTo(plain, within(1e-4));
        }

        float[] backRe = new float[count];
        float[] backIm = new float[count];
        fft.forward(i, q, 0);
        fft.getBins(firstBin, count, backRe, backIm);
        float gain = complex ? SIZE : SIZE / 2f;
        for (int k = 0; k < count; k++) {
            assertThat(backRe[k] / gain).isCloseTo(re[k], within(1e-5f));
            assertThat(backIm[k] / gain).isCloseTo(im[k], within(1e-5f));
        }
    }
}
