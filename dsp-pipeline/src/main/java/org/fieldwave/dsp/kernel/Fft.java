package org.fieldwave.dsp.kernel;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.jtransforms.fft.FloatFFT_1D;
import org.visnow.jlargearrays.ConcurrencyUtils;

/**
 * A transform whose size is a power of two, by JTransforms, on the caller's thread and without allocation. Callers
 * get the bins that they need after a forward transform, and set them before an inverse one. Nothing is scaled: bin k of value a stands for the
 * samples a exp(j 2 pi k n / size), or for their real part.
 */
public final class Fft {
    static {
        ConcurrencyUtils.setNumberOfThreads(1);
    }

    private final int size;
    private final FloatFFT_1D transform;
    private final @Nullable RealForward real;
    private final float[] data;

    private Fft(int size, boolean complex) {
        if (size < 2 * Simd.MAX_LANES || Integer.bitCount(size) != 1) {
            throw new IllegalArgumentException("no transform has " + size + " points");
        }
        this.size = size;
        transform = new FloatFFT_1D(size);
        real = complex ? null : new RealForward(size);
        data = new float[complex ? 2 * size : size];
    }

    /** For real samples; q is ignored. Bins 1 to size / 2 - 1 are as usual; bin 0 holds DC and then the last bin. */
    public static Fft real(int size) {
        return new Fft(size, false);
    }

    /** For complex samples. Bin numbers wrap, so negative ones are below 0 Hz. */
    public static Fft complex(int size) {
        return new Fft(size, true);
    }

    public int size() {
        return size;
    }

    /** Takes the samples at {@code i[at...]} and {@code q[at...]}. */
    public void forward(float[] i, float[] q, int at) {
        if (real == null) {
            zip(i, q, at, 0, size);
            transform.complexForward(data);
        } else {
            System.arraycopy(i, at, data, 0, size);
            real.transform(data);
        }
    }

    /** Writes the samples to {@code i[at...]} and {@code q[at...]}, and clears the bins. */
    public void inverse(float[] i, float[] q, int at) {
        if (real == null) {
            transform.complexInverse(data, false);
            unzip(0, size, i, q, at);
        } else {
            transform.realInverse(data, false);
            System.arraycopy(data, 0, i, at, size);
        }
        Arrays.fill(data, 0);
    }

    public void getBins(int firstBin, int count, float[] re, float[] im) {
        if (real != null) {
            real.getBins(data, firstBin, count, re, im);
            return;
        }
        int first = firstBin & (size - 1);
        int beforeWrap = Math.min(count, size - first);
        unzip(first, beforeWrap, re, im, 0);
        unzip(0, count - beforeWrap, re, im, beforeWrap);
    }

    public void setBins(int firstBin, int count, float[] re, float[] im) {
        int first = firstBin & (size - 1);
        int beforeWrap = Math.min(count, size - first);
        zip(re, im, 0, first, beforeWrap);
        zip(re, im, beforeWrap, 0, count - beforeWrap);
    }

    // Plain loops: some callers come too seldom for vector code to be compiled, and it allocates until then.

    private void zip(float[] re, float[] im, int from, int firstPair, int count) {
        for (int n = 0; n < count; n++) {
            data[2 * (firstPair + n)] = re[from + n];
            data[2 * (firstPair + n) + 1] = im[from + n];
        }
    }

    private void unzip(int firstPair, int count, float[] re, float[] im, int to) {
        for (int n = 0; n < count; n++) {
            re[to + n] = data[2 * (firstPair + n)];
            im[to + n] = data[2 * (firstPair + n) + 1];
        }
    }
}
