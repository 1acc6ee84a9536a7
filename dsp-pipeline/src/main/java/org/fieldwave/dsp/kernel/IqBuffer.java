package org.fieldwave.dsp.kernel;

import java.util.Arrays;

/** Complex samples as two planes, so that kernels need no shuffles. A whole vector may be loaded at any sample. */
public final class IqBuffer {
    public final float[] i;
    public final float[] q;

    public IqBuffer(int samples) {
        i = new float[samples + 2 * Simd.MAX_LANES];
        q = new float[i.length];
    }

    public void copyFrom(IqBuffer source, int from, int to, int count) {
        System.arraycopy(source.i, from, i, to, count);
        System.arraycopy(source.q, from, q, to, count);
    }

    public void clear(int from, int count) {
        Arrays.fill(i, from, from + count, 0);
        Arrays.fill(q, from, from + count, 0);
    }
}
