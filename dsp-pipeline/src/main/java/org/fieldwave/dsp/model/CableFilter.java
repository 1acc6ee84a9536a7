package org.fieldwave.dsp.model;

import java.util.Locale;
import org.fieldwave.dsp.InputException;
import org.fieldwave.dsp.kernel.Fft;

/**
 * Sends a stream of real samples through a {@link Cable}, by fast convolution. Like a node's transformer and filter,
 * it fades out what lies below 1 % and above 40 % of the sample rate, which keeps the response short.
 *
 * <p>The output is later than the cable alone would make it by {@link #LATENCY_SAMPLES}, for every cable alike.
 */
public final class CableFilter {
    public static final int LATENCY_SAMPLES = 256;

    private static final int SIZE = 8192;
    private static final int BINS = SIZE / 2;
    private static final int TAPS = 2048;
    private static final int CHUNK = SIZE - TAPS;
    private static final int FADE_TAPS = 128;
    private static final double LOW_EDGE = 0.01;
    private static final double HIGH_EDGE = 0.4;

    private final Fft fft = Fft.real(SIZE);
    private final float[] gainRe = new float[BINS];
    private final float[] gainIm = new float[BINS];
    private final float[] re = new float[BINS];
    private final float[] im = new float[BINS];
    private final float[] window = new float[SIZE];
    private final float[] filtered = new float[SIZE];

    public CableFilter(Cable cable, double rateHz) {
        requireFit(cable, rateHz);
        for (int bin = 1; bin < BINS; bin++) {
            double turns = (double) bin / SIZE;
            Cable.Gain gain = cable.gainAt(turns * rateHz);
            double magnitude = gain.magnitude() * fade(turns / LOW_EDGE) * fade((0.5 - turns) / (0.5 - HIGH_EDGE));
            double radians = gain.radians() - Math.TAU * turns * LATENCY_SAMPLES;
            re[bin] = (float) (magnitude * Math.cos(radians));
            im[bin] = (float) (magnitude * Math.sin(radians));
        }
        fft.setBins(0, BINS, re, im);
        fft.inverse(filtered, filtered, 0);
        for (int tap = 0; tap < SIZE; tap++) {
            filtered[tap] *= (float) (fade((double) Math.min(tap, TAPS - tap) / FADE_TAPS) / BINS / BINS);
        }
        fft.forward(filtered, filtered, 0);
        fft.getBins(0, BINS, gainRe, gainIm);
    }

    /** Throws {@link InputException} if the cable's response is longer than the filter. */
    public static void requireFit(Cable cable, double rateHz) {
        double longestNs = (TAPS - 3 * LATENCY_SAMPLES) * 1e9 / rateHz;
        if (cable.delayNs() > longestNs) {
            throw new InputException(String.format(
                    Locale.ROOT,
                    "a cable of %.0f m is too long to model; the limit is %.0f m",
                    cable.lengthM(),
                    cable.lengthM() * longestNs / cable.delayNs()));
        }
    }

    /** Filters the next {@code count} samples in place. Multiples of 6144 cost least. */
    public void apply(float[] samples, int count) {
        for (int at = 0; at < count; at += CHUNK) {
            int fresh = Math.min(CHUNK, count - at);
            System.arraycopy(samples, at, window, TAPS, fresh);
            fft.forward(window, window, 0);
            fft.getBins(0, BINS, re, im);
            for (int bin = 0; bin < BINS; bin++) {
                float x = re[bin];
                re[bin] = x * gainRe[bin] - im[bin] * gainIm[bin];
                im[bin] = x * gainIm[bin] + im[bin] * gainRe[bin];
            }
            fft.setBins(0, BINS, re, im);
            fft.inverse(filtered, filtered, 0);
            System.arraycopy(filtered, TAPS, samples, at, fresh);
            System.arraycopy(window, fresh, window, 0, TAPS);
        }
    }

    /** Rises smoothly from 0 at 0 to 1 at 1. */
    private static double fade(double x) {
        double share = Math.clamp(x, 0, 1);
        return share - Math.sin(Math.TAU * share) / Math.TAU;
    }
}
