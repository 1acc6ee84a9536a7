package org.fieldwave.oqpsk;

import static org.fieldwave.oqpsk.Chips.SYMBOL_SAMPLES;
import static org.fieldwave.oqpsk.OqpskPhy.PREAMBLE_SYMBOLS;

import org.fieldwave.dsp.kernel.IqBuffer;
import org.fieldwave.dsp.kernel.Turns;

/**
 * Turns the detector's hint into a {@link Lock}, or rejects it.
 *
 * <p>Once {@link PreambleSearch} has the symbol timing, each symbol nearby is correlated with the three values that a
 * synchronization header holds. The header's ten symbols then add up in phase at just one place and one frequency.
 */
final class Acquisition {
    static final int HEADER_SYMBOLS = PREAMBLE_SYMBOLS + 2;

    /** How long before the hint a frame can start. */
    static final int REACH_SYMBOLS = 12;

    private static final int SYMBOLS_TRIED = REACH_SYMBOLS + PreambleDetector.DELAY_SYMBOLS - 2;
    private static final int SFD_LOW = OqpskPhy.SFD & 0xF;
    private static final int SFD_HIGH = OqpskPhy.SFD >> 4;

    /** The frequency is refined in steps of this, in turns a symbol: a fifth of the header's resolution. */
    private static final double FINE_STEP = 0.02;

    private static final int FINE_STEPS = 7;

    /** A delimiter symbol must show this share of the others; a wrong symbol in its place shows up to 0.25. */
    private static final double SFD_SHARE = 0.35;

    private static final double SFD_MEAN_SHARE = 0.55;

    /** The header's coherent energy over that of one chip; 25 is an Eb/N0 near -2 dB. */
    private static final double SIGNIFICANCE = 25;

    private final PreambleSearch search = new PreambleSearch();
    private final Despreader despreader = new Despreader(SYMBOLS_TRIED);
    private final IqBuffer asPreamble = new IqBuffer(SYMBOLS_TRIED);
    private final IqBuffer asSfdLow = new IqBuffer(SYMBOLS_TRIED);
    private final IqBuffer asSfdHigh = new IqBuffer(SYMBOLS_TRIED);

    private double sumRe;
    private double sumIm;

    /** Looks for a preamble that ends near {@code hintSample}, and leaves it in {@code lock} if it is stronger. */
    void acquire(SampleWindow window, long hintSample, double partialTurnsPerSymbol, Lock lock) {
        if (search.search(window.samples, window.index(hintSample), partialTurnsPerSymbol)) {
            findHeader(window, hintSample, search.delaySamples(), lock);
        }
    }

    /**
     * Looks for a frame whose preamble began before the stream did. Too little of it may be left for the detector, so
     * the stream's first symbol is tried at each quarter turn, both as the preamble's and as the delimiter's first.
     */
    void acquireCropped(SampleWindow window, long hintSample, Lock lock) {
        int sfdShiftSamples = SFD_LOW * Chips.SHIFT_CHIPS * Chips.SAMPLES_PER_CHIP;
        for (int quarter = -1; quarter <= 2; quarter++) {
            if (search.search(window.samples, window.index(hintSample), quarter / 4.0)) {
                findHeader(window, hintSample, search.delaySamples(), lock);
                findHeader(
                        window,
                        hintSample,
                        (search.delaySamples() + SYMBOL_SAMPLES - sfdShiftSamples) % SYMBOL_SAMPLES,
                        lock);
            }
        }
    }

    private void findHeader(SampleWindow window, long hintSample, double delaySamples, Lock lock) {
        double firstSample = hintSample - REACH_SYMBOLS * SYMBOL_SAMPLES + delaySamples;
        correlate(window, firstSample, search.turnsPerSymbol());
        int start = 0;
        int step = 0;
        double best = 0;
        for (int tried = 0; tried + HEADER_SYMBOLS <= SYMBOLS_TRIED; tried++) {
            if (!hasDelimiterAt(tried)) {
                continue;
            }
            for (int triedStep = -FINE_STEPS; triedStep <= FINE_STEPS; triedStep++) {
                double power = headerPower(tried, triedStep * FINE_STEP);
                if (power > best) {
                    best = power;
                    start = tried;
                    step = triedStep;
                }
            }
        }
        if (best == 0) {
            return;
        }
        double below = headerPower(start, (step - 1) * FINE_STEP);
        double above = headerPower(start, (step + 1) * FINE_STEP);
        double fineTurns = (step + Peak.offset(below, best, above)) * FINE_STEP;
        double amplitude = Math.sqrt(headerPower(start, fineTurns)) / HEADER_SYMBOLS;
        double phaseTurns = Turns.of(sumRe, sumIm);
        if (amplitude > lock.amplitude && isConvincing(start, amplitude, phaseTurns, fineTurns)) {
            int length = start + HEADER_SYMBOLS;
            lock.amplitude = amplitude;
            lock.lengthSample = firstSample + length * SYMBOL_SAMPLES;
            lock.turnsPerSymbol = search.turnsPerSymbol() + fineTurns;
            lock.phaseTurns = search.turnsPerSymbol() * length + phaseTurns + fineTurns * HEADER_SYMBOLS;
        }
    }

    private void correlate(SampleWindow window, double firstSample, double turnsPerSymbol) {
        despreader.tune(turnsPerSymbol);
        despreader.sample(window, firstSample, 0, turnsPerSymbol);
        correlateWith(0, asPreamble);
        correlateWith(SFD_LOW, asSfdLow);
        correlateWith(SFD_HIGH, asSfdHigh);
    }

    private void correlateWith(int symbol, IqBuffer correlations) {
        for (int n = 0; n < SYMBOLS_TRIED; n++) {
            despreader.assume(n, symbol);
        }
        despreader.measure();
        for (int n = 0; n < SYMBOLS_TRIED; n++) {
            correlations.i[n] = despreader.inPhase(n);
            correlations.q[n] = despreader.quadrature(n);
        }
    }

    /** A first look that spares most places the frequency search: more like the delimiter than like more preamble. */
    private boolean hasDelimiterAt(int start) {
        int low = start + PREAMBLE_SYMBOLS;
        return power(asSfdLow, low) + power(asSfdHigh, low + 1) > power(asPreamble, low) + power(asPreamble, low + 1);
    }

    private static double power(IqBuffer correlations, int n) {
        return (double) correlations.i[n] * correlations.i[n] + (double) correlations.q[n] * correlations.q[n];
    }

    private double headerPower(int start, double fineTurns) {
        double re = 0;
        double im = 0;
        for (int n = 0; n < HEADER_SYMBOLS; n++) {
            IqBuffer known = n < PREAMBLE_SYMBOLS ? asPreamble : n == PREAMBLE_SYMBOLS ? asSfdLow : asSfdHigh;
            float cos = Turns.cos(fineTurns * n);
            float sin = Turns.sin(fineTurns * n);
            re += known.i[start + n] * cos + known.q[start + n] * sin;
            im += known.q[start + n] * cos - known.i[start + n] * sin;
        }
        sumRe = re;
        sumIm = im;
        return re * re + im * im;
    }

    private boolean isConvincing(int start, double amplitude, double phaseTurns, double fineTurns) {
        int at = start + PREAMBLE_SYMBOLS;
        double low = along(asSfdLow, at, phaseTurns + fineTurns * PREAMBLE_SYMBOLS);
        double high = along(asSfdHigh, at + 1, phaseTurns + fineTurns * (PREAMBLE_SYMBOLS + 1));
        double energy = 0;
        for (int n = 0; n < HEADER_SYMBOLS; n++) {
            energy += 2.0 * despreader.inPhaseEnergy(start + n);
        }
        double coherent = Math.pow(HEADER_SYMBOLS * amplitude, 2);
        return Math.min(low, high) > SFD_SHARE * Math.max(amplitude, Math.max(low, high))
                && low + high > 2 * SFD_MEAN_SHARE * amplitude
                && coherent > SIGNIFICANCE * energy;
    }

    private static double along(IqBuffer correlations, int n, double turns) {
        return correlations.i[n] * Turns.cos(turns) + correlations.q[n] * Turns.sin(turns);
    }
}
