package org.fieldwave.oqpsk;

import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;
import static org.fieldwave.dsp.kernel.Simd.EVENS;
import static org.fieldwave.dsp.kernel.Simd.FLOATS;
import static org.fieldwave.dsp.kernel.Simd.LANES;
import static org.fieldwave.dsp.kernel.Simd.ODDS;
import static org.fieldwave.oqpsk.Chips.PER_SYMBOL;
import static org.fieldwave.oqpsk.Chips.SAMPLES_PER_CHIP;
import static org.fieldwave.oqpsk.Chips.SYMBOLS;
import static org.fieldwave.oqpsk.Chips.SYMBOL_SAMPLES;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorOperators;
import org.fieldwave.dsp.kernel.IqBuffer;
import org.fieldwave.dsp.kernel.LaneSums;
import org.fieldwave.dsp.kernel.Turns;

/** Samples a run of symbols at their chips' peaks, turns the chips onto the real axis, and correlates them. */
final class Despreader {
    private static final int SUMS = 4;

    private final int symbols;

    /** For each chip, the carrier's advance since the middle of the symbol, plus the quarter turn of odd chips. */
    private final IqBuffer ramp = new IqBuffer(PER_SYMBOL);

    private final IqBuffer peaks;
    private final IqBuffer slopes;
    private final IqBuffer chips;
    private final float[] chipSlopes;
    private final float[] sums;
    private float retuning;

    /** Works on this many symbols at a time. */
    Despreader(int symbols) {
        this.symbols = symbols;
        peaks = new IqBuffer(symbols * PER_SYMBOL);
        slopes = new IqBuffer(symbols * PER_SYMBOL);
        chips = new IqBuffer(symbols * PER_SYMBOL);
        chipSlopes = new float[symbols * PER_SYMBOL];
        sums = LaneSums.newBuffer(SUMS * symbols);
    }

    void tune(double turnsPerSymbol) {
        for (int chip = 0; chip < PER_SYMBOL; chip++) {
            double turns = turnsPerSymbol * (chip - (PER_SYMBOL - 1) / 2.0) / PER_SYMBOL + Chips.axisTurns(chip);
            ramp.i[chip] = Turns.cos(turns);
            ramp.q[chip] = Turns.sin(turns);
        }
        // The matched filter sat at 0 Hz. Moving a bell-shaped filter by w adds, to first order, -j w variance times
        // its derivative, so the chips' slopes retune it.
        retuning = (float) (Math.TAU * turnsPerSymbol / SYMBOL_SAMPLES * FrontEnd.FILTER_VARIANCE);
    }

    /**
     * Takes the chips of the run.
     *
     * @param firstPeakSample where the first chip peaks
     * @param phaseTurns the carrier's phase in the middle of the first symbol
     */
    void sample(SampleWindow window, double firstPeakSample, double phaseTurns, double turnsPerSymbol) {
        double nearest = Math.rint(firstPeakSample);
        int at = window.index((long) nearest);
        float fraction = (float) (firstPeakSample - nearest);
        interpolate(window.samples.i, at, fraction, peaks.i, slopes.i);
        interpolate(window.samples.q, at, fraction, peaks.q, slopes.q);
        for (int n = 0; n < symbols; n++) {
            double turns = phaseTurns + n * turnsPerSymbol;
            turnBack(n * PER_SYMBOL, Turns.cos(turns), Turns.sin(turns));
        }
    }

    /** A parabola through the three samples around each chip gives its value and its slope. */
    private void interpolate(float[] x, int at, float fraction, float[] values, float[] gradients) {
        for (int chip = 0; chip < symbols * PER_SYMBOL; chip += LANES) {
            int n = at + SAMPLES_PER_CHIP * chip;
            FloatVector low = fromArray(FLOATS, x, n - 1);
            FloatVector high = fromArray(FLOATS, x, n - 1 + LANES);
            FloatVector before = low.rearrange(EVENS, high);
            FloatVector middle = low.rearrange(ODDS, high);
            FloatVector after = fromArray(FLOATS, x, n).rearrange(ODDS, fromArray(FLOATS, x, n + LANES));
            FloatVector bent = after.add(before).mul(0.5f).sub(middle).mul(fraction);
            FloatVector meanSlope = after.sub(before).mul(0.5f).add(bent);
            meanSlope.mul(fraction).add(middle).intoArray(values, chip);
            meanSlope.add(bent).intoArray(gradients, chip);
        }
    }

    private void turnBack(int at, float cos, float sin) {
        for (int chip = 0; chip < PER_SYMBOL; chip += LANES) {
            FloatVector rampI = fromArray(FLOATS, ramp.i, chip);
            FloatVector rampQ = fromArray(FLOATS, ramp.q, chip);
            FloatVector carrierI = rampI.mul(cos).sub(rampQ.mul(sin));
            FloatVector carrierQ = rampI.mul(sin).add(rampQ.mul(cos));
            FloatVector slopeI = fromArray(FLOATS, slopes.i, at + chip);
            FloatVector slopeQ = fromArray(FLOATS, slopes.q, at + chip);
            FloatVector i = fromArray(FLOATS, peaks.i, at + chip).add(slopeQ.mul(retuning));
            FloatVector q = fromArray(FLOATS, peaks.q, at + chip).sub(slopeI.mul(retuning));
            i.fma(carrierI, q.mul(carrierQ)).intoArray(chips.i, at + chip);
            q.mul(carrierI).sub(i.mul(carrierQ)).intoArray(chips.q, at + chip);
            slopeI.fma(carrierI, slopeQ.mul(carrierQ)).intoArray(chipSlopes, at + chip);
        }
    }

    /** A chip of the run, along the expected phase. */
    float level(int chip) {
        return chips.i[chip];
    }

    /** Runs all 16 correlators on symbol {@code n}, one in each lane, into {@code scores[at...]}; returns the best. */
    int decide(int n, float[] scores, int at) {
        float[] levels = chips.i;
        int from = n * PER_SYMBOL;
        float best = Float.NEGATIVE_INFINITY;
        int decided = 0;
        for (int first = 0; first < SYMBOLS; first += LANES) {
            FloatVector zero = FloatVector.zero(FLOATS);
            FloatVector a = zero, b = zero, c = zero, d = zero;
            for (int chip = 0; chip < PER_SYMBOL; chip += 4) {
                int code = chip * SYMBOLS + first;
                a = fromArray(FLOATS, Chips.BY_CHIP, code).fma(broadcast(FLOATS, levels[from + chip]), a);
                b = fromArray(FLOATS, Chips.BY_CHIP, code + SYMBOLS).fma(broadcast(FLOATS, levels[from + chip + 1]), b);
                c = fromArray(FLOATS, Chips.BY_CHIP, code + 2 * SYMBOLS)
                        .fma(broadcast(FLOATS, levels[from + chip + 2]), c);
                d = fromArray(FLOATS, Chips.BY_CHIP, code + 3 * SYMBOLS)
                        .fma(broadcast(FLOATS, levels[from + chip + 3]), d);
            }
            FloatVector totals = a.add(b).add(c.add(d));
            totals.intoArray(scores, at + first);
            // Positive floats rank as their bits do, and an integer maximum need not look out for NaN.
            float highest = Float.intBitsToFloat(totals.reinterpretAsInts().reduceLanes(VectorOperators.MAX));
            if (highest > best) {
                best = highest;
                decided = first + totals.eq(highest).firstTrue();
            }
        }
        return decided;
    }

    /** Prepares the measurements of symbol {@code n}, taken to have this value. */
    void assume(int n, int symbol) {
        FloatVector zero = FloatVector.zero(FLOATS);
        FloatVector inPhase = zero, quadrature = zero, slope = zero, energy = zero;
        for (int chip = 0; chip < PER_SYMBOL; chip += LANES) {
            FloatVector code = fromArray(FLOATS, Chips.BY_SYMBOL, symbol * PER_SYMBOL + chip);
            FloatVector level = fromArray(FLOATS, chips.i, n * PER_SYMBOL + chip);
            inPhase = level.fma(code, inPhase);
            quadrature = fromArray(FLOATS, chips.q, n * PER_SYMBOL + chip).fma(code, quadrature);
            slope = fromArray(FLOATS, chipSlopes, n * PER_SYMBOL + chip).fma(code, slope);
            energy = level.fma(level, energy);
        }
        inPhase.intoArray(sums, SUMS * n * LANES);
        quadrature.intoArray(sums, (SUMS * n + 1) * LANES);
        slope.intoArray(sums, (SUMS * n + 2) * LANES);
        energy.intoArray(sums, (SUMS * n + 3) * LANES);
    }

    /** Completes the measurements below, once every symbol of the run has been assumed. */
    void measure() {
        LaneSums.fold(sums, SUMS * symbols);
    }

    /** The correlation along the expected phase. */
    float inPhase(int n) {
        return sums[SUMS * n];
    }

    /** The correlation across the expected phase: positive when the carrier is ahead. */
    float quadrature(int n) {
        return sums[SUMS * n + 1];
    }

    /** How the correlation would grow, per sample, if the chips were taken later. */
    float slope(int n) {
        return sums[SUMS * n + 2];
    }

    /** The energy of the chips along the expected phase. */
    float inPhaseEnergy(int n) {
        return sums[SUMS * n + 3];
    }
}
