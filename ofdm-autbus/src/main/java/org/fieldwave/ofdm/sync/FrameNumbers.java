package org.fieldwave.ofdm.sync;

import java.util.OptionalDouble;

/** Counts frames by the time that has passed, so that those which were missed count too. */
final class FrameNumbers {
    private final OptionalDouble firstFrameSample;
    private long number = -1;
    private double latestSample;

    FrameNumbers(OptionalDouble firstFrameSample) {
        this.firstFrameSample = firstFrameSample;
    }

    long numberOf(FrameClock clock) {
        double sample = clock.sampleOf(0);
        double period = clock.mode.frameSamples() * clock.ratio;
        if (number < 0) {
            number = Math.max(0, Math.round((sample - firstFrameSample.orElse(sample)) / period));
        } else {
            number += Math.max(1, Math.round((sample - latestSample) / period));
        }
        latestSample = sample;
        return number;
    }
}
