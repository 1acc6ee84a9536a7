package org.fieldwave.dsp.kernel;

import static jdk.incubator.vector.FloatVector.fromArray;
import static org.fieldwave.dsp.kernel.Simd.FLOATS;
import static org.fieldwave.dsp.kernel.Simd.LANES;

import jdk.incubator.vector.FloatVector;

/** Correlates a signal with its own past. Whatever repeats after the lag adds up, at any frequency offset. */
public final class LagCorrelator {
    private static final int SUMS = 3;

    private final float[] sums;

    public LagCorrelator(int maxStretches) {
        sums = LaneSums.newBuffer(SUMS * maxStretches);
    }

    /** Sums x[n] conj(x[n - lag]) and |x[n]|² over consecutive stretches, each a multiple of 16 samples long. */
    public void measure(IqBuffer x, int at, int stretchSamples, int stretches, int lag) {
        for (int stretch = 0; stretch < stretches; stretch++) {
            accumulate(x.i, x.q, at + stretch * stretchSamples, stretchSamples, lag, SUMS * stretch * LANES);
        }
        LaneSums.fold(sums, SUMS * stretches);
    }

    private void accumulate(float[] xi, float[] xq, int at, int count, int lag, int sumsAt) {
        FloatVector re = FloatVector.zero(FLOATS);
        FloatVector im = re;
        FloatVector energy = re;
        for (int n = 0; n < count; n += LANES) {
            FloatVector i = fromArray(FLOATS, xi, at + n);
            FloatVector q = fromArray(FLOATS, xq, at + n);
            FloatVector pastI = fromArray(FLOATS, xi, at + n - lag);
            FloatVector pastQ = fromArray(FLOATS, xq, at + n - lag);
            re = re.add(i.fma(pastI, q.mul(pastQ)));
            im = im.add(q.mul(pastI).sub(i.mul(pastQ)));
            energy = energy.add(i.fma(i, q.mul(q)));
        }
        re.intoArray(sums, sumsAt);
        im.intoArray(sums, sumsAt + LANES);
        energy.intoArray(sums, sumsAt + 2 * LANES);
    }

    public float re(int stretch) {
        return sums[SUMS * stretch];
    }

    public float im(int stretch) {
        return sums[SUMS * stretch + 1];
    }

    public float energy(int stretch) {
        return sums[SUMS * stretch + 2];
    }

    /** The energy of one stretch. */
    public float energyOf(IqBuffer x, int at, int count) {
        measure(x, at, count, 1, 0);
        return energy(0);
    }
}
