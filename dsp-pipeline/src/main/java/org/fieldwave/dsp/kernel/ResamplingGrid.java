package org.fieldwave.dsp.kernel;

/**
 * Where each output of a resampling filter falls among its inputs. Output n lies at n / outputRateHz seconds, as input
 * n lies at n / inputRateHz, so the filter adds no delay. Instants are rounded to a whole number of phases a sample.
 */
public final class ResamplingGrid {
    private final double inputRateHz;
    private final double outputRateHz;
    private final int phaseBits;
    private final double phasesPerOutput;
    private final int tapsBefore;
    private final int taps;

    /**
     * @param spanSeconds the length of the filter's impulse response
     * @param resolutionSeconds how finely instants must be placed
     */
    public ResamplingGrid(double inputRateHz, double outputRateHz, double spanSeconds, double resolutionSeconds) {
        this.inputRateHz = inputRateHz;
        this.outputRateHz = outputRateHz;
        double ratio = inputRateHz / outputRateHz;
        int wanted = ratio == Math.rint(ratio) ? 1 : (int) Math.ceil(1 / (inputRateHz * resolutionSeconds));
        phaseBits = Integer.SIZE - Integer.numberOfLeadingZeros(wanted - 1);
        phasesPerOutput = ratio * phases();
        double halfSpan = spanSeconds * inputRateHz / 2;
        tapsBefore = (int) halfSpan;
        taps = tapsBefore + 1 + (int) (halfSpan + (phases() - 1.0) / phases());
    }

    public double inputRateHz() {
        return inputRateHz;
    }

    public double outputRateHz() {
        return outputRateHz;
    }

    /** How many inputs make one output. */
    public int taps() {
        return taps;
    }

    /** The first output that needs {@code inputSample} or a later one. */
    public long firstOutputNeeding(long inputSample) {
        long output = (long) ((inputSample - taps + tapsBefore) * (outputRateHz / inputRateHz)) - 2;
        while (firstInput(output) + taps <= inputSample) {
            output++;
        }
        return output;
    }

    /** The most outputs that so many new inputs can complete. */
    public int maxOutputs(int inputs) {
        return (int) Math.ceil(inputs * outputRateHz / inputRateHz) + 2;
    }

    int phases() {
        return 1 << phaseBits;
    }

    long firstInput(long output) {
        return (position(output) >> phaseBits) - tapsBefore;
    }

    int phase(long output) {
        return (int) position(output) & (phases() - 1);
    }

    /** The time from an output's instant to one of its inputs. */
    double tapSeconds(int phase, int tap) {
        return (tap - tapsBefore - (double) phase / phases()) / inputRateHz;
    }

    private long position(long output) {
        return (long) Math.rint(output * phasesPerOutput);
    }
}
