package org.fieldwave.dsp.kernel;

import static jdk.incubator.vector.FloatVector.fromArray;
import static org.fieldwave.dsp.kernel.Simd.FLOATS;
import static org.fieldwave.dsp.kernel.Simd.LANES;

import jdk.incubator.vector.FloatVector;

/** A steady carrier that can be measured in one stretch of samples and subtracted from another. */
final class Tone {
    /** Stretches are multiples of this. */
    static final int STEP_SAMPLES = 64;

    private final IqBuffer step = new IqBuffer(STEP_SAMPLES);
    private final float[] sums;
    private double turnsPerSample = Double.NaN;
    private float re;
    private float im;

    Tone(int maxSamples) {
        sums = LaneSums.newBuffer(2 * maxSamples / STEP_SAMPLES);
    }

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
        int steps = count / STEP_SAMPLES;
        for (int n = 0; n < steps; n++) {
            correlateStep(x, at + n * STEP_SAMPLES, 2 * n * LANES);
        }
        LaneSums.fold(sums, 2 * steps);
        re = 0;
        im = 0;
        for (int n = 0; n < steps; n++) {
            double turns = turnsPerSample * (at + n * STEP_SAMPLES);
            re += (sums[2 * n] * Turns.cos(turns) + sums[2 * n + 1] * Turns.sin(turns)) / count;
            im += (sums[2 * n + 1] * Turns.cos(turns) - sums[2 * n] * Turns.sin(turns)) / count;
        }
    }

    private void correlateStep(IqBuffer x, int at, int sumsAt) {
        FloatVector sumRe = FloatVector.zero(FLOATS);
        FloatVector sumIm = sumRe;
        for (int n = 0; n < STEP_SAMPLES; n += LANES) {
            FloatVector cos = fromArray(FLOATS, step.i, n);
            FloatVector sin = fromArray(FLOATS, step.q, n);
            FloatVector i = fromArray(FLOATS, x.i, at + n);
            FloatVector q = fromArray(FLOATS, x.q, at + n);
            sumRe = sumRe.add(i.fma(cos, q.mul(sin)));
            sumIm = sumIm.add(q.mul(cos).sub(i.mul(sin)));
        }
        sumRe.intoArray(sums, sumsAt);
        sumIm.intoArray(sums, sumsAt + LANES);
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
