package org.fieldwave.oqpsk;

import static org.fieldwave.oqpsk.Chips.SYMBOL_SAMPLES;
import static org.fieldwave.oqpsk.OqpskPhy.PREAMBLE_SYMBOLS;

import java.util.Arrays;
import org.fieldwave.dsp.kernel.LagCorrelator;
import org.fieldwave.dsp.kernel.Turns;

/**
 * Finds where a preamble may end, cheaply, at any level and any frequency offset.
 *
 * <p>The preamble is one symbol eight times, so the signal correlates with itself one symbol later. That sum, over the
 * last seven pairs of symbols, peaks as the preamble ends; its angle is the carrier's advance over one symbol.
 */
final class PreambleDetector {
    /** A peak is reported this long after it, when the delimiter is sure to have arrived. */
    static final int DELAY_SYMBOLS = 7;

    /**
     * The share of the energy that must correlate. A preamble at the limit of sensitivity shows 0.4; noise passes about
     * once in a thousand symbols, which costs only an acquisition that fails.
     */
    private static final double THRESHOLD = 0.2;

    private static final int PAIRS = PREAMBLE_SYMBOLS - 1;
    private static final int RING = 8;

    private final LagCorrelator correlator;
    private final float[] pairRe = new float[RING];
    private final float[] pairIm = new float[RING];
    private final float[] energies = new float[RING];

    private double peakStrength;
    private float peakRe;
    private float peakIm;
    private float peakEnergy;
    private long peakEndSample;

    PreambleDetector(int maxSymbols) {
        correlator = new LagCorrelator(maxSymbols);
    }

    void restart() {
        Arrays.fill(pairRe, 0);
        Arrays.fill(pairIm, 0);
        Arrays.fill(energies, 0);
        peakStrength = 0;
    }

    /** Correlates several symbols' lengths of samples, ahead of a {@link #step} for each. */
    void prepare(SampleWindow window, long sample, int symbols) {
        correlator.measure(window.samples, window.index(sample), SYMBOL_SAMPLES, symbols, SYMBOL_SAMPLES);
    }

    /**
     * Moves on over prepared symbol {@code n}, which begins at {@code sample}.
     *
     * @param energyFloor quieter stretches are passed over, since they belong to a frame that is being received
     * @return whether a peak is now due
     */
    boolean step(int n, long sample, float energyFloor) {
        int newest = (int) (sample / SYMBOL_SAMPLES) & (RING - 1);
        int oldest = (newest - PAIRS) & (RING - 1);
        pairRe[newest] = correlator.re(n);
        pairIm[newest] = correlator.im(n);
        energies[newest] = correlator.energy(n);
        pairRe[oldest] = 0;
        pairIm[oldest] = 0;

        // Summed afresh, so that a huge sample is forgotten as soon as it has left.
        float re = sum(pairRe);
        float im = sum(pairIm);
        float energy = sum(energies);
        double strength = (double) re * re + (double) im * im;
        double needed = THRESHOLD * PAIRS / PREAMBLE_SYMBOLS * energy;
        long endSample = sample + SYMBOL_SAMPLES;
        if (strength > needed * needed && strength > peakStrength && energy > energyFloor) {
            peakStrength = strength;
            peakRe = re;
            peakIm = im;
            peakEnergy = energy;
            peakEndSample = endSample;
        }
        boolean due = peakStrength > 0 && endSample - peakEndSample >= DELAY_SYMBOLS * SYMBOL_SAMPLES;
        if (due) {
            peakStrength = 0;
        }
        return due;
    }

    private static float sum(float[] ring) {
        return ((ring[0] + ring[1]) + (ring[2] + ring[3])) + ((ring[4] + ring[5]) + (ring[6] + ring[7]));
    }

    /** The end of the preamble, give or take two symbols. */
    long peakEndSample() {
        return peakEndSample;
    }

    /** The carrier's advance over one symbol, less any whole turns. */
    double peakTurnsPerSymbol() {
        return Turns.of(peakRe, peakIm);
    }

    /** The energy of the eight symbols up to the peak. */
    float peakEnergy() {
        return peakEnergy;
    }
}
