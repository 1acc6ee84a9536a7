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
        accumulate(x.i, x.q, at, stretchSamples, stretches, lag);
        LaneSums.fold(sums, SUMS * stretches);
    }

    /** One loop for all stretches, since setting a loop up costs as much as a short stretch does. */
    private void accumulate(float[] xi, float[] xq, int at, int stretchSamples, int stretches, int lag) {
        int lastOfStretch = at + stretchSamples - LANES;
        int sumsAt = 0;
        FloatVector zero = FloatVector.zero(FLOATS);
        FloatVector iByI = zero, qByQ = zero, qByI = zero, iByQ = zero, iSquared = zero, qSquared = zero;
        for (int n = at; n < at + stretches * stretchSamples; n += LANES) {
            FloatVector i = fromArray(FLOATS, xi, n);
            FloatVector q = fromArray(FLOATS, xq, n);
            FloatVector pastI = fromArray(FLOATS, xi, n - lag);
            FloatVector pastQ = fromArray(FLOATS, xq, n - lag);
            iByI = i.fma(pastI, iByI);
            qByQ = q.fma(pastQ, qByQ);
            qByI = q.fma(pastI, qByI);
            iByQ = i.fma(pastQ, iByQ);
            iSquared = i.fma(i, iSquared);
            qSquared = q.fma(q, qSquared);
            if (n == lastOfStretch) {
                iByI.add(qByQ).intoArray(sums, sumsAt);
                qByI.sub(iByQ).intoArray(sums, sumsAt + LANES);
                iSquared.add(qSquared).intoArray(sums, sumsAt + 2 * LANES);
                iByI = qByQ = qByI = iByQ = iSquared = qSquared = zero;
                lastOfStretch += stretchSamples;
                sumsAt += SUMS * LANES;
            }
        }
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
