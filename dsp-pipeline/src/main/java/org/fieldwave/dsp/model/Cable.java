package org.fieldwave.dsp.model;

import java.util.List;
import org.fieldwave.dsp.InputException;

/**
 * The way from one node of a bus to another (IEC PAS 63256, 7.9.4), as a frequency response.
 *
 * <p>Loss is the skin effect's, which grows with the root of frequency and disperses the signal. Each stub is an open
 * line in parallel with the backbone, whose echoes notch the band.
 *
 * @param lossDbPer100M at 100 MHz
 * @param velocity as a share of the speed of light
 * @param stubsM the length of each stub along the way
 */
public record Cable(double lengthM, double lossDbPer100M, double velocity, List<Double> stubsM) {
    /** The most that the standard allows of twisted pair and of coaxial cable. */
    public static final double STANDARD_LOSS_DB_PER_100_M = 30;

    private static final double LIGHT_M_PER_S = 299_792_458;
    private static final double LOSS_REFERENCE_HZ = 100e6;
    private static final double DB_PER_NEPER = 20 / Math.log(10);

    public Cable {
        stubsM = List.copyOf(stubsM);
        if (!(lengthM >= 0 && lossDbPer100M >= 0 && velocity > 0 && velocity <= 1)
                || stubsM.stream().anyMatch(stubM -> !(stubM >= 0))) {
            throw new InputException("a cable needs lengths and a loss of 0 or more, and a velocity between 0 and 1");
        }
    }

    /** The worst twisted pair that the standard allows. */
    public static Cable twistedPair(double lengthM) {
        return new Cable(lengthM, STANDARD_LOSS_DB_PER_100_M, 0.6, List.of());
    }

    public Cable withStubs(List<Double> lengthsM) {
        return new Cable(lengthM, lossDbPer100M, velocity, lengthsM);
    }

    /** When the first of a signal arrives. */
    public double delayNs() {
        return 1e9 * lengthM / (velocity * LIGHT_M_PER_S);
    }

    /** A complex gain, as a magnitude and an angle. */
    public record Gain(double magnitude, double radians) {}

    /** What the cable does to a tone, its delay included. */
    public Gain gainAt(double hz) {
        double nepersPerM = lossDbPer100M / 100 / DB_PER_NEPER * Math.sqrt(hz / LOSS_REFERENCE_HZ);
        // A causal loss of this form turns the phase by as many radians as it costs nepers.
        double radiansPerM = nepersPerM + Math.TAU * hz / (velocity * LIGHT_M_PER_S);
        double magnitude = Math.exp(-nepersPerM * lengthM);
        double radians = -radiansPerM * lengthM;
        for (double stubM : stubsM) {
            // With r the stub's echo after one round trip, the junction passes 2 (1 + r) / (3 + r).
            double echo = Math.exp(-2 * nepersPerM * stubM);
            double echoRe = echo * Math.cos(2 * radiansPerM * stubM);
            double echoIm = -echo * Math.sin(2 * radiansPerM * stubM);
            magnitude *= 2 * Math.hypot(1 + echoRe, echoIm) / Math.hypot(3 + echoRe, echoIm);
            radians += Math.atan2(echoIm, 1 + echoRe) - Math.atan2(echoIm, 3 + echoRe);
        }
        return new Gain(magnitude, radians);
    }
}
