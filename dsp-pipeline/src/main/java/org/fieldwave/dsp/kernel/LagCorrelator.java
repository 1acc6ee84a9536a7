package org.fieldwave.dsp.kernel;

import static jdk.incubator.vector.FloatVector.fromArray;
import static org.fieldwave.dsp.kernel.Simd.FLOATS;
import static org.fieldwave.dsp.kernel.Simd.LANES;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorOperators;

/** Correlates a signal with its own past. Whatever repeats after the lag adds up, at any frequency offset. */
public final class LagCorrelator {
    private float re;
    private float im;
    private float energy;

    /** Sums x[n] conj(x[n - lag]) and |x[n]|² over {@code count} samples, a multiple of 16, from {@code at}. */
    public void measure(IqBuffer x, int at, int count, int lag) {
        FloatVector sumRe = FloatVector.zero(FLOATS);
        FloatVector sumIm = sumRe;
        FloatVector sumEnergy = sumRe;
        for (int n = at; n < at + count; n += LANES) {
            FloatVector i = fromArray(FLOATS, x.i, n);
            FloatVector q = fromArray(FLOATS, x.q, n);
            FloatVector pastI = fromArray(FLOATS, x.i, n - lag);
            FloatVector pastQ = fromArray(FLOATS, x.q, n - lag);
            sumRe = sumRe.add(i.fma(pastI, q.mul(pastQ)));
            sumIm = sumIm.add(q.mul(pastI).sub(i.mul(pastQ)));
            sumEnergy = sumEnergy.add(i.fma(i, q.mul(q)));
        }
        re = sumRe.reduceLanes(VectorOperators.ADD);
        im = sumIm.reduceLanes(VectorOperators.ADD);
        energy = sumEnergy.reduceLanes(VectorOperators.ADD);
    }

    public float re() {
        return re;
    }

    public float im() {
        return im;
    }

    public float energy() {
        return energy;
    }
}
