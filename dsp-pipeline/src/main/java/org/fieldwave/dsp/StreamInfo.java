package org.fieldwave.dsp;

import java.util.OptionalDouble;

/**
 * What a stream of samples is.
 *
 * @param centerHz the frequency that lies at 0 Hz in the samples, if known
 */
public record StreamInfo(SampleFormat format, double rateHz, OptionalDouble centerHz) {
    public StreamInfo {
        if (!(rateHz > 0) || Double.isInfinite(rateHz)) {
            throw new InputException("a sample rate of " + rateHz + " is not possible; give the right one with --rate");
        }
    }

    /** The time from sample 0 to the given one. */
    public long nsAt(long sample) {
        return Math.round(sample * (1e9 / rateHz));
    }

    /** The sample nearest to the given time since sample 0. */
    public long sampleAt(long ns) {
        return Math.round(ns * (rateHz / 1e9));
    }
}
