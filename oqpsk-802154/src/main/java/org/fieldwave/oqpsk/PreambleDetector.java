package org.fieldwave.oqpsk;

import static jdk.incubator.vector.FloatVector.fromArray;
import static org.fieldwave.dsp.kernel.Simd.FLOATS;
import static org.fieldwave.dsp.kernel.Simd.LANES;
import static org.fieldwave.oqpsk.Chips.SYMBOL_SAMPLES;
import static org.fieldwave.oqpsk.OqpskPhy.PREAMBLE_SYMBOLS;

import java.util.Arrays;
import jdk.incubator.vector.FloatVector;
import org.fieldwave.dsp.kernel.LagCorrelator;
import org.fieldwave.dsp.kernel.Simd;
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

    private final LagCorrelator correlator;

    /** For each symbol, after the last {@link #PAIRS} of the symbols that were prepared before. */
    private final float[] pairRe;

    private final float[] pairIm;
    private final float[] energies;

    /** Over the preamble's length up to each prepared symbol. */
    private final float[] sumRe;

    private final float[] sumIm;
    private final float[] sumEnergy;
    private int prepared;

    private double peakStrength;
    private float peakRe;
    private float peakIm;
    private float peakEnergy;
    private long peakEndSample;

    PreambleDetector(int maxSymbols) {
        correlator = new LagCorrelator(maxSymbols);
        int room = PAIRS + maxSymbols + Simd.MAX_LANES;
        pairRe = new float[room];
        pairIm = new float[room];
        energies = new float[room];
        sumRe = new float[room];
        sumIm = new float[room];
        sumEnergy = new float[room];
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
        for (int n = 0; n < PAIRS; n++) {
            pairRe[n] = pairRe[prepared + n];
            pairIm[n] = pairIm[prepared + n];
            energies[n] = energies[prepared + n];
        }
        for (int n = 0; n < symbols; n++) {
            pairRe[PAIRS + n] = correlator.re(n);
            pairIm[PAIRS + n] = correlator.im(n);
            energies[PAIRS + n] = correlator.energy(n);
        }
        prepared = symbols;
        for (int n = 0; n < symbols; n += LANES) {
            sumVector(n);
        }
    }

    /** Summed afresh, so that a huge sample is forgotten as soon as it has left. */
    private void sumVector(int n) {
        FloatVector re = FloatVector.zero(FLOATS);
        FloatVector im = re;
        FloatVector energy = fromArray(FLOATS, energies, n);
        for (int pair = 1; pair <= PAIRS; pair++) {
            re = re.add(fromArray(FLOATS, pairRe, n + pair));
            im = im.add(fromArray(FLOATS, pairIm, n + pair));
            energy = energy.add(fromArray(FLOATS, energies, n + pair));
        }
        re.intoArray(sumRe, n);
        im.intoArray(sumIm, n);
        energy.intoArray(sumEnergy, n);
    }

    /** How many prepared symbols, from {@code first} on, need no {@link #step} since it would do nothing. */
    int quietSymbolsFrom(int first) {
        int n = first;
        while (n < prepared && peakStrength == 0 && !repeats(n)) {
            n++;
        }
        return n - first;
    }

    private boolean repeats(int n) {
        double needed = THRESHOLD * PAIRS / PREAMBLE_SYMBOLS * sumEnergy[n];
        return strength(n) > needed * needed;
    }

    private double strength(int n) {
        return (double) sumRe[n] * sumRe[n] + (double) sumIm[n] * sumIm[n];
    }

    /**
     * Moves on over prepared symbol {@code n}, which begins at {@code sample}.
     *
     * @param energyFloor quieter stretches are passed over, since they belong to a frame that is being received
     * @return whether a peak is now due
     */
    boolean step(int n, long sample, float energyFloor) {
        long endSample = sample + SYMBOL_SAMPLES;
        if (repeats(n) && strength(n) > peakStrength && sumEnergy[n] > energyFloor) {
            peakStrength = strength(n);
            peakRe = sumRe[n];
            peakIm = sumIm[n];
            peakEnergy = sumEnergy[n];
            peakEndSample = endSample;
        }
        boolean due = peakStrength > 0 && endSample - peakEndSample >= DELAY_SYMBOLS * SYMBOL_SAMPLES;
        if (due) {
            peakStrength = 0;
        }
        return due;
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
