package org.fieldwave.dsp.kernel;

/**
 * Changes the rate of a stream of real values, by a ratio that may itself change. Output 0 lies at input 0; an output
 * comes once the input has passed it by the interpolator's reach.
 */
public final class Resampler {
    private final Interpolator interpolator;
    private final int kept;
    private final float[] window;
    private double position;

    /** Takes up to {@code maxInput} values at a time. */
    public Resampler(Interpolator interpolator, int maxInput) {
        this.interpolator = interpolator;
        kept = 2 * interpolator.reach() + 1;
        window = new float[kept + maxInput];
        position = kept;
    }

    /**
     * Takes {@code in[0...count)} and writes at most {@code count / step + 1} outputs to {@code out[at...]}.
     *
     * @param step the input samples from one output to the next
     * @return the number of outputs
     */
    public int process(float[] in, int count, double step, float[] out, int at) {
        System.arraycopy(in, 0, window, kept, count);
        int outputs = (int) Math.max(0, Math.ceil((kept + count - interpolator.reach() - position) / step));
        interpolator.read(window, position, step, out, at, outputs);
        position += outputs * step - count;
        System.arraycopy(window, count, window, 0, kept);
        return outputs;
    }
}
