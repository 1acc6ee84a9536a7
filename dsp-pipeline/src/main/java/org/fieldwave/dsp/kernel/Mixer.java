package org.fieldwave.dsp.kernel;

import static jdk.incubator.vector.FloatVector.fromArray;
import static org.fieldwave.dsp.kernel.Simd.FLOATS;
import static org.fieldwave.dsp.kernel.Simd.LANES;

import jdk.incubator.vector.FloatVector;

/** Shifts a stream in frequency. The oscillator is a function of the sample index alone, so it needs no state. */
public final class Mixer {
    private static final int RAMP_SAMPLES = 1024;

    private final double turnsPerSample;
    private final IqBuffer ramp = new IqBuffer(RAMP_SAMPLES);

    public Mixer(double shiftHz, double rateHz) {
        turnsPerSample = shiftHz / rateHz;
        for (int n = 0; n < RAMP_SAMPLES; n++) {
            ramp.i[n] = (float) Math.cos(radAt(n));
            ramp.q[n] = (float) Math.sin(radAt(n));
        }
    }

    /** Shifts the first {@code count} samples of {@code input}, which begins at the stream's {@code firstSample}. */
    public void mix(IqBuffer input, long firstSample, int count, IqBuffer output) {
        for (int done = 0; done < count; ) {
            int rampAt = (int) ((firstSample + done) & (RAMP_SAMPLES - 1));
            int part = Math.min(count - done, RAMP_SAMPLES - rampAt);
            double rad = radAt(firstSample + done - rampAt);
            mixAlongRamp(input, done, part, rampAt, (float) Math.cos(rad), (float) Math.sin(rad), output);
            done += part;
        }
    }

    private void mixAlongRamp(IqBuffer input, int at, int count, int rampAt, float cos, float sin, IqBuffer output) {
        for (int n = 0; n < count; n += LANES) {
            FloatVector rampI = fromArray(FLOATS, ramp.i, rampAt + n);
            FloatVector rampQ = fromArray(FLOATS, ramp.q, rampAt + n);
            FloatVector re = rampI.mul(cos).sub(rampQ.mul(sin));
            FloatVector im = rampI.mul(sin).add(rampQ.mul(cos));
            FloatVector i = fromArray(FLOATS, input.i, at + n);
            FloatVector q = fromArray(FLOATS, input.q, at + n);
            i.mul(re).sub(q.mul(im)).intoArray(output.i, at + n);
            i.fma(im, q.mul(re)).intoArray(output.q, at + n);
        }
    }

    private double radAt(long sample) {
        double turns = turnsPerSample * sample;
        return Math.TAU * (turns - Math.rint(turns));
    }
}
