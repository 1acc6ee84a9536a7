package org.fieldwave.dsp.model;

import java.util.ArrayList;
import java.util.List;
import java.util.random.RandomGenerator;

/** One draw of an indoor radio channel: echoes with Rayleigh amplitudes whose mean power decays exponentially. */
public record Multipath(List<Echo> echoes) {
    public static final Multipath NONE = new Multipath(List.of(new Echo(0, 1, 0)));

    private static final int ECHOES_PER_SPREAD = 2;
    private static final int SPREADS = 6;

    public record Echo(double delaySeconds, double gain, double phaseRad) {}

    /** Draws echoes whose powers sum to 1. Their sum at any one frequency still fades. */
    public static Multipath draw(double rmsDelaySeconds, RandomGenerator random) {
        if (rmsDelaySeconds == 0) {
            return NONE;
        }
        double[] powers = new double[ECHOES_PER_SPREAD * SPREADS];
        double total = 0;
        for (int n = 0; n < powers.length; n++) {
            powers[n] = Math.exp(-(double) n / ECHOES_PER_SPREAD) * random.nextExponential();
            total += powers[n];
        }
        List<Echo> echoes = new ArrayList<>();
        for (int n = 0; n < powers.length; n++) {
            echoes.add(new Echo(
                    n * rmsDelaySeconds / ECHOES_PER_SPREAD,
                    Math.sqrt(powers[n] / total),
                    random.nextDouble(Math.TAU)));
        }
        return new Multipath(List.copyOf(echoes));
    }
}
