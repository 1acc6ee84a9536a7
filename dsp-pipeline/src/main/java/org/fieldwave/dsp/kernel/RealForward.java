package org.fieldwave.dsp.kernel;

import static jdk.incubator.vector.FloatVector.fromArray;
import static org.fieldwave.dsp.kernel.Simd.EVENS;
import static org.fieldwave.dsp.kernel.Simd.FLOATS;
import static org.fieldwave.dsp.kernel.Simd.LANES;
import static org.fieldwave.dsp.kernel.Simd.ODDS;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorShuffle;
import org.jtransforms.fft.FloatFFT_1D;

/**
 * The forward transform of real samples. With even samples taken as I and odd ones as Q, a complex transform of half the
 * size holds the whole spectrum: bin k is (Z + Y) / 2 - j exp(-j 2 pi k / size) (Z - Y) / 2, where Z is its bin k and Y
 * the conjugate of its bin -k. JTransforms' own real transform takes that step for every bin, and without vectors.
 */
final class RealForward {
    private static final VectorShuffle<Float> EVENS_BACK = VectorShuffle.fromOp(FLOATS, n -> 2 * (LANES - 1 - n));
    private static final VectorShuffle<Float> ODDS_BACK = VectorShuffle.fromOp(FLOATS, n -> 2 * (LANES - 1 - n) + 1);

    private final FloatFFT_1D halfSize;
    private final float[] halfSine;
    private final float[] halfCosine;

    RealForward(int size) {
        halfSize = new FloatFFT_1D(size / 2);
        halfSine = new float[size / 2];
        halfCosine = new float[size / 2];
        for (int bin = 1; bin < size / 2; bin++) {
            halfSine[bin] = (float) (Math.sin(Math.TAU * bin / size) / 2);
            halfCosine[bin] = (float) (Math.cos(Math.TAU * bin / size) / 2);
        }
    }

    /** In place. JTransforms' inverse is the quicker direction, and differs only in leaving bin k at -k. */
    void transform(float[] samples) {
        halfSize.complexInverse(samples, false);
    }

    /** Reads what {@link #transform} left. Bin 0 gets DC and then the last bin. */
    void getBins(float[] z, int firstBin, int count, float[] re, float[] im) {
        int n = 0;
        if (firstBin == 0) {
            re[0] = z[0] + z[1];
            im[0] = z[0] - z[1];
            n = 1;
        }
        for (; n <= count - LANES; n += LANES) {
            getVector(z, firstBin + n, re, im, n);
        }
        for (; n < count; n++) {
            getOne(z, firstBin + n, re, im, n);
        }
    }

    private void getVector(float[] z, int bin, float[] re, float[] im, int at) {
        int mirror = z.length - 2 * (bin + LANES - 1);
        FloatVector low = fromArray(FLOATS, z, mirror);
        FloatVector high = fromArray(FLOATS, z, mirror + LANES);
        FloatVector zRe = low.rearrange(EVENS_BACK, high);
        FloatVector zIm = low.rearrange(ODDS_BACK, high);
        low = fromArray(FLOATS, z, 2 * bin);
        high = fromArray(FLOATS, z, 2 * bin + LANES);
        FloatVector mirrorRe = low.rearrange(EVENS, high);
        FloatVector mirrorIm = low.rearrange(ODDS, high);
        FloatVector oddRe = zRe.sub(mirrorRe);
        FloatVector oddIm = zIm.add(mirrorIm);
        FloatVector sine = fromArray(FLOATS, halfSine, bin);
        FloatVector cosine = fromArray(FLOATS, halfCosine, bin);
        zRe.add(mirrorRe).mul(0.5f).sub(sine.mul(oddRe)).add(cosine.mul(oddIm)).intoArray(re, at);
        zIm.sub(mirrorIm).mul(0.5f).sub(sine.mul(oddIm)).sub(cosine.mul(oddRe)).intoArray(im, at);
    }

    private void getOne(float[] z, int bin, float[] re, float[] im, int at) {
        int mirror = z.length - 2 * bin;
        float oddRe = z[mirror] - z[2 * bin];
        float oddIm = z[mirror + 1] + z[2 * bin + 1];
        re[at] = (z[mirror] + z[2 * bin]) / 2 - halfSine[bin] * oddRe + halfCosine[bin] * oddIm;
        im[at] = (z[mirror + 1] - z[2 * bin + 1]) / 2 - halfSine[bin] * oddIm - halfCosine[bin] * oddRe;
    }
}
