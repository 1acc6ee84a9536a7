package org.fieldwave.dsp.kernel;

import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;
import static org.fieldwave.dsp.kernel.Simd.FLOATS;
import static org.fieldwave.dsp.kernel.Simd.LANES;

import jdk.incubator.vector.FloatVector;

/** Multiplies complex values by a tone, exactly: a shift in frequency for samples, a delay for subcarriers. */
public final class Rotator {
    private final float[] laneRe = new float[LANES];
    private final float[] laneIm = new float[LANES];

    /** Turns value {@code at + n} by {@code firstTurns + n * turnsPerValue}, in place. */
    public void rotate(float[] re, float[] im, int at, int count, double firstTurns, double turnsPerValue) {
        setLanes(turnsPerValue);
        double strideRe = Math.cos(Math.TAU * LANES * turnsPerValue);
        double strideIm = Math.sin(Math.TAU * LANES * turnsPerValue);
        double toneRe = Math.cos(Math.TAU * (firstTurns - Math.rint(firstTurns)));
        double toneIm = Math.sin(Math.TAU * (firstTurns - Math.rint(firstTurns)));
        int n = 0;
        for (; n <= count - LANES; n += LANES) {
            rotateVector(re, im, at + n, (float) toneRe, (float) toneIm);
            double nextRe = toneRe * strideRe - toneIm * strideIm;
            toneIm = toneRe * strideIm + toneIm * strideRe;
            toneRe = nextRe;
        }
        for (int lane = 0; n < count; n++, lane++) {
            float cos = (float) (toneRe * laneRe[lane] - toneIm * laneIm[lane]);
            float sin = (float) (toneRe * laneIm[lane] + toneIm * laneRe[lane]);
            float x = re[at + n];
            re[at + n] = x * cos - im[at + n] * sin;
            im[at + n] = x * sin + im[at + n] * cos;
        }
    }

    private void setLanes(double turnsPerValue) {
        double stepRe = Math.cos(Math.TAU * turnsPerValue);
        double stepIm = Math.sin(Math.TAU * turnsPerValue);
        double re = 1;
        double im = 0;
        for (int lane = 0; lane < LANES; lane++) {
            laneRe[lane] = (float) re;
            laneIm[lane] = (float) im;
            double nextRe = re * stepRe - im * stepIm;
            im = re * stepIm + im * stepRe;
            re = nextRe;
        }
    }

    private void rotateVector(float[] re, float[] im, int at, float toneRe, float toneIm) {
        FloatVector lanesRe = fromArray(FLOATS, laneRe, 0);
        FloatVector lanesIm = fromArray(FLOATS, laneIm, 0);
        FloatVector cos = lanesRe.fma(broadcast(FLOATS, toneRe), lanesIm.mul(-toneIm));
        FloatVector sin = lanesRe.fma(broadcast(FLOATS, toneIm), lanesIm.mul(toneRe));
        FloatVector x = fromArray(FLOATS, re, at);
        FloatVector y = fromArray(FLOATS, im, at);
        x.mul(cos).sub(y.mul(sin)).intoArray(re, at);
        x.fma(sin, y.mul(cos)).intoArray(im, at);
    }
}
