package org.fieldwave.ofdm.channel;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.fieldwave.ofdm.signal.Spectrum;

/**
 * Explains the pilots of carrier mode A by a few echoes. Those pilots are so sparse that a late echo turns them nearly
 * half a turn from one to the next; no smooth curve follows that, but an echo's own form does, up to the band's edges.
 *
 * <p>This is Wiener interpolation that learns its power delay profile: each round's profile is the power of the echoes
 * that the round before found, which makes strong ones sharper and lets noise die out.
 */
final class EchoFit {
    private static final int DELAYS_PER_PILOT = 4;
    private static final int GENTLE_ROUNDS = 5;
    private static final int ROUNDS = 10;

    /** Keeps the equations well-conditioned on a clean cable. */
    private static final double LEAST_NOISE_SHARE = 3e-5;

    private static final double NEGLIGIBLE_SHARE = 1e-7;

    private final int pilots;
    private final int delays;
    private final int firstPilot;
    private final int spacing;

    /** Of the delays that the pilots can tell apart, a quarter is taken to lie before the main path. */
    private final int earliest;

    private final double[] cos;
    private final double[] sin;
    private final double[] profile;
    private final Complex echoes;
    private final Complex covariance;
    private final Complex weights;
    private final Complex predictor;
    private final Complex reversed;

    private static final class Complex {
        final double[] re;
        final double[] im;

        Complex(int size) {
            re = new double[size];
            im = new double[size];
        }

        void set(int n, double newRe, double newIm) {
            re[n] = newRe;
            im[n] = newIm;
        }

        void addProduct(int n, double aRe, double aIm, double bRe, double bIm) {
            re[n] += aRe * bRe - aIm * bIm;
            im[n] += aRe * bIm + aIm * bRe;
        }
    }

    EchoFit(int pilots, int firstPilot, int spacing) {
        this.pilots = pilots;
        this.firstPilot = firstPilot;
        this.spacing = spacing;
        delays = DELAYS_PER_PILOT * pilots;
        earliest = -delays / 4;
        int turn = delays * spacing;
        cos = IntStream.range(0, turn)
                .mapToDouble(n -> Math.cos(Math.TAU * n / turn))
                .toArray();
        sin = IntStream.range(0, turn)
                .mapToDouble(n -> Math.sin(Math.TAU * n / turn))
                .toArray();
        profile = new double[delays];
        echoes = new Complex(delays);
        covariance = new Complex(pilots);
        weights = new Complex(pilots);
        predictor = new Complex(pilots);
        reversed = new Complex(pilots);
    }

    /** Fits pilots whose main path has no delay, and writes the response on every subcarrier. */
    void fit(Spectrum values, float noise, Spectrum into) {
        double power = values.meanPower() + Spectrum.LEAST_POWER;
        Arrays.fill(profile, power / delays);
        for (int round = 0; round < ROUNDS; round++) {
            findCovariance(noise + LEAST_NOISE_SHARE * power);
            solve(values);
            findEchoes();
            // Magnitudes sharpen more slowly than powers, so weak echoes are not lost beside strong ones at the start.
            for (int delay = 0; delay < delays; delay++) {
                double strength = echoes.re[delay] * echoes.re[delay] + echoes.im[delay] * echoes.im[delay];
                profile[delay] = round < GENTLE_ROUNDS ? Math.sqrt(strength * power) / pilots : strength;
                profile[delay] = profile[delay] > NEGLIGIBLE_SHARE * power ? profile[delay] : 0;
            }
        }
        write(into);
    }

    private void findCovariance(double noise) {
        Arrays.fill(covariance.re, 0);
        Arrays.fill(covariance.im, 0);
        covariance.re[0] = noise;
        for (int delay = 0; delay < delays; delay++) {
            int step = angleOf(delay, spacing);
            for (int lag = 0, angle = 0; lag < pilots && profile[delay] > 0; lag++, angle = add(angle, step)) {
                covariance.re[lag] += profile[delay] * cos[angle];
                covariance.im[lag] -= profile[delay] * sin[angle];
            }
        }
    }

    /** Levinson's recursion for the weights that the covariance turns into the values. */
    private void solve(Spectrum values) {
        double error = covariance.re[0];
        predictor.set(0, 1, 0);
        weights.set(0, values.re()[0] / error, values.im()[0] / error);
        for (int n = 1; n < pilots; n++) {
            lastRowTimes(predictor, n);
            double reflectionRe = -predictor.re[n] / error;
            double reflectionIm = -predictor.im[n] / error;
            predictor.set(n, 0, 0);
            for (int k = 0; k <= n; k++) {
                reversed.set(k, predictor.re[n - k], -predictor.im[n - k]);
            }
            for (int k = 0; k <= n; k++) {
                predictor.addProduct(k, reflectionRe, reflectionIm, reversed.re[k], reversed.im[k]);
            }
            error *= 1 - reflectionRe * reflectionRe - reflectionIm * reflectionIm;

            lastRowTimes(weights, n);
            double stepRe = (values.re()[n] - weights.re[n]) / error;
            double stepIm = (values.im()[n] - weights.im[n]) / error;
            weights.set(n, 0, 0);
            for (int k = 0; k <= n; k++) {
                weights.addProduct(k, stepRe, stepIm, predictor.re[n - k], -predictor.im[n - k]);
            }
        }
    }

    /** Row n of the covariance times the first n elements, left in element n. */
    private void lastRowTimes(Complex vector, int n) {
        vector.set(n, 0, 0);
        for (int k = 0; k < n; k++) {
            vector.addProduct(n, covariance.re[n - k], covariance.im[n - k], vector.re[k], vector.im[k]);
        }
    }

    private void findEchoes() {
        for (int delay = 0; delay < delays; delay++) {
            double re = 0;
            double im = 0;
            int step = angleOf(delay, spacing);
            for (int n = 0, angle = 0; n < pilots && profile[delay] > 0; n++, angle = add(angle, step)) {
                re += weights.re[n] * cos[angle] - weights.im[n] * sin[angle];
                im += weights.re[n] * sin[angle] + weights.im[n] * cos[angle];
            }
            echoes.set(delay, profile[delay] * re, profile[delay] * im);
        }
    }

    private void write(Spectrum into) {
        into.clear();
        for (int delay = 0; delay < delays; delay++) {
            int step = angleOf(delay, 1);
            int angle = angleOf(delay, -firstPilot);
            for (int k = 0; k < into.size() && profile[delay] > 0; k++, angle = add(angle, step)) {
                into.re()[k] += (float) (echoes.re[delay] * cos[angle] + echoes.im[delay] * sin[angle]);
                into.im()[k] += (float) (echoes.im[delay] * cos[angle] - echoes.re[delay] * sin[angle]);
            }
        }
    }

    /** How far an echo turns over so many subcarriers, as an index of the tables. */
    private int angleOf(int delay, int subcarriers) {
        return Math.floorMod((earliest + delay) * subcarriers, cos.length);
    }

    private int add(int angle, int step) {
        return angle + step - (angle + step >= cos.length ? cos.length : 0);
    }
}
