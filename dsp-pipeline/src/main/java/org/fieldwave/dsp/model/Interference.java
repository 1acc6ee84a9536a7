package org.fieldwave.dsp.model;

import java.util.SplittableRandom;
import org.fieldwave.dsp.kernel.Turns;

/** What a plant adds to a cable beside white noise: a steady carrier, and bursts such as switching drives make. */
public final class Interference {
    private final SplittableRandom random;
    private final double toneAmplitude;
    private final double toneTurnsPerSample;
    private final Impulses impulses;
    private double toneTurns;
    private long samplesToImpulse;
    private int impulseSamplesLeft;

    /** A narrow-band interferer with this mean square. */
    public record Carrier(double turnsPerSample, double power) {
        public static final Carrier NONE = new Carrier(0, 0);
    }

    /** Bursts of white noise with this mean square, at random times. */
    public record Impulses(double perSample, int lengthSamples, double power) {
        public static final Impulses NONE = new Impulses(0, 0, 0);
    }

    public Interference(Carrier carrier, Impulses impulses, long seed) {
        random = new SplittableRandom(seed);
        toneAmplitude = Math.sqrt(2 * carrier.power());
        toneTurnsPerSample = carrier.turnsPerSample();
        this.impulses = impulses;
        samplesToImpulse = drawWait();
    }

    /** Adds to the next {@code count} real samples of a stream. */
    public void addTo(float[] samples, int count) {
        if (toneAmplitude > 0) {
            for (int n = 0; n < count; n++) {
                samples[n] += (float) (toneAmplitude * Turns.cos(toneTurns + n * toneTurnsPerSample));
            }
            toneTurns = (toneTurns + count * toneTurnsPerSample) % 1;
        }
        if (impulses.perSample() > 0) {
            addImpulses(samples, count);
        }
    }

    private void addImpulses(float[] samples, int count) {
        double deviation = Math.sqrt(impulses.power());
        for (int n = 0; n < count; n++) {
            if (samplesToImpulse-- == 0) {
                impulseSamplesLeft = impulses.lengthSamples();
                samplesToImpulse = drawWait();
            }
            if (impulseSamplesLeft > 0) {
                impulseSamplesLeft--;
                samples[n] += (float) (deviation * random.nextGaussian());
            }
        }
    }

    private long drawWait() {
        return (long) (random.nextExponential() / impulses.perSample());
    }
}
