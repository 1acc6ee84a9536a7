package org.fieldwave.ofdm.signal;

import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;
import static org.fieldwave.dsp.kernel.Simd.FLOATS;
import static org.fieldwave.dsp.kernel.Simd.LANES;

import java.util.Arrays;
import jdk.incubator.vector.FloatVector;
import org.fieldwave.dsp.kernel.Simd;

/**
 * A complex value for each of some subcarriers. A vector's worth of zeros follows the last, so that no loop needs a
 * tail. The operations write to this spectrum, which may also be one of their operands.
 */
public final class Spectrum {
    /** Keeps a division by the power of silence finite. */
    public static final float LEAST_POWER = 1e-30f;

    private final int size;
    private final float[] re;
    private final float[] im;

    public Spectrum(int size) {
        this.size = size;
        re = new float[size + Simd.MAX_LANES];
        im = new float[size + Simd.MAX_LANES];
    }

    public int size() {
        return size;
    }

    public float[] re() {
        return re;
    }

    public float[] im() {
        return im;
    }

    public float powerAt(int k) {
        return re[k] * re[k] + im[k] * im[k];
    }

    public float meanPower() {
        FloatVector sum = broadcast(FLOATS, 0);
        for (int k = 0; k < size; k += LANES) {
            FloatVector x = fromArray(FLOATS, re, k);
            FloatVector y = fromArray(FLOATS, im, k);
            sum = sum.add(x.fma(x, y.mul(y)));
        }
        // The order in which reduceLanes adds is not fixed, and results must be repeatable.
        for (int lanes = LANES; lanes > 1; lanes /= 2) {
            sum = sum.rearrange(Simd.EVENS).add(sum.rearrange(Simd.ODDS));
        }
        return sum.lane(0) / size;
    }

    public void clear() {
        Arrays.fill(re, 0);
        Arrays.fill(im, 0);
    }

    public void set(Spectrum other) {
        System.arraycopy(other.re, 0, re, 0, size);
        System.arraycopy(other.im, 0, im, 0, size);
    }

    /** Takes every {@code spacing}-th value of a larger spectrum. */
    public void setEvery(Spectrum other, int first, int spacing) {
        for (int k = 0; k < size; k++) {
            re[k] = other.re[first + k * spacing];
            im[k] = other.im[first + k * spacing];
        }
    }

    /** Becomes a + factor b. */
    public void setSum(Spectrum a, float factor, Spectrum b) {
        for (int k = 0; k < size; k += LANES) {
            fromArray(FLOATS, b.re, k)
                    .fma(broadcast(FLOATS, factor), fromArray(FLOATS, a.re, k))
                    .intoArray(re, k);
            fromArray(FLOATS, b.im, k)
                    .fma(broadcast(FLOATS, factor), fromArray(FLOATS, a.im, k))
                    .intoArray(im, k);
        }
    }

    public void setProduct(Spectrum a, Spectrum b) {
        multiply(a, b, 1);
    }

    /** Becomes a times the conjugate of b. */
    public void setConjugateProduct(Spectrum a, Spectrum b) {
        multiply(a, b, -1);
    }

    /** Becomes the other's phases alone, so that no strong subcarrier outvotes the rest. Zeros stay 0. */
    public void setPhases(Spectrum other) {
        for (int k = 0; k < size; k += LANES) {
            FloatVector x = fromArray(FLOATS, other.re, k);
            FloatVector y = fromArray(FLOATS, other.im, k);
            FloatVector scale = broadcast(FLOATS, 1)
                    .div(x.fma(x, y.fma(y, broadcast(FLOATS, LEAST_POWER))).sqrt());
            x.mul(scale).intoArray(re, k);
            y.mul(scale).intoArray(im, k);
        }
    }

    private void multiply(Spectrum a, Spectrum b, float signOfB) {
        for (int k = 0; k < size; k += LANES) {
            FloatVector aRe = fromArray(FLOATS, a.re, k);
            FloatVector aIm = fromArray(FLOATS, a.im, k);
            FloatVector bRe = fromArray(FLOATS, b.re, k);
            FloatVector bIm = fromArray(FLOATS, b.im, k).mul(signOfB);
            aRe.mul(bRe).sub(aIm.mul(bIm)).intoArray(re, k);
            aRe.fma(bIm, aIm.mul(bRe)).intoArray(im, k);
        }
    }
}
