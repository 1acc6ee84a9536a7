package org.fieldwave.dsp.kernel;

import static jdk.incubator.vector.FloatVector.fromArray;
import static org.fieldwave.dsp.kernel.Simd.FLOATS;
import static org.fieldwave.dsp.kernel.Simd.LANES;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorOperators;

/** A steady carrier that can be measured in one stretch of samples and subtracted from another. */
final class Tone {
    /** Stretches are multiples of this. */
    static final int STEP_SAMPLES = 64;

    private final IqBuffer step = new IqBuffer(STEP_SAMPLES);
    private double turnsPerSample = Double.NaN;
    private float re;
    private float im;

    void tune(double turnsPerSample) {
        if (turnsPerSample != this.turnsPerSample) {
            this.turnsPerSample = turnsPerSample;
            for (int n = 0; n < STEP_SAMPLES; n++) {
                step.i[n] = Turns.cos(turnsPerSample * n);
                step.q[n] = Turns.sin(turnsPerSample * n);
            }
        }
    }

    /** Takes the amplitude that this frequency has in the stretch, and its phase at index 0. */
    void measure(IqBuffer x, int at, int count) {
        FloatVector sumRe = FloatVector.zero(FLOATS);
        FloatVector sumIm = sumRe;
        for (int n = 0; n < count; n += LANES) {
            int within = n & (STEP_SAMPLES - 1);
            double turns = turnsPerSample * (at + n - within);
            float cos = Turns.cos(turns);
            float sin = Turns.sin(turns);
            FloatVector toneI = fromArray(FLOATS, step.i, within)
                    .mul(cos)
                    .sub(fromArray(FLOATS, step.q, within).mul(sin));
            FloatVector toneQ = fromArray(FLOATS, step.i, within)
                    .mul(sin)
                    .add(fromArray(FLOATS, step.q, within).mul(cos));
            FloatVector i = fromArray(FLOATS, x.i, at + n);
            FloatVector q = fromArray(FLOATS, x.q, at + n);
            sumRe = sumRe.add(i.fma(toneI, q.mul(toneQ)));
            sumIm = sumIm.add(q.mul(toneI).sub(i.mul(toneQ)));
        }
        re = sumRe.reduceLanes(VectorOperators.ADD) / count;
        im = sumIm.reduceLanes(VectorOperators.ADD) / count;
    }

    /** Subtracts the tone from a stretch that begins {@code elapsedSamples} after index 0 of the measured one. */
    void subtract(IqBuffer x, int at, int count, long elapsedSamples) {
        for (int done = 0; done < count; done += STEP_SAMPLES) {
            double turns = turnsPerSample * (elapsedSamples + done);
            float startRe = re * Turns.cos(turns) - im * Turns.sin(turns);
            float startIm = re * Turns.sin(turns) + im * Turns.cos(turns);
            for (int n = 0; n < STEP_SAMPLES; n += LANES) {
                FloatVector cos = fromArray(FLOATS, step.i, n);
                FloatVector sin = fromArray(FLOATS, step.q, n);
                int index = at + done + n;
                fromArray(FLOATS, x.i, index)
                        .sub(cos.mul(startRe))
                        .add(sin.mul(startIm))
                        .intoArray(x.i, index);
                fromArray(FLOATS, x.q, index)
                        .sub(sin.mul(startRe))
                        .sub(cos.mul(startIm))
                        .intoArray(x.q, index);
            }
        }
    }

    void copyFrom(Tone other) {
        tune(other.turnsPerSample);
        re = other.re;
        im = other.im;
    }

    double power() {
        return (double) re * re + (double) im * im;
    }

    double phaseTurns() {
        return Turns.of(re, im);
    }
}
