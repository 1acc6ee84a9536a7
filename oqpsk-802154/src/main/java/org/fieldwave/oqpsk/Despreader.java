package org.fieldwave.oqpsk;

import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;
import static org.fieldwave.dsp.kernel.Simd.EVEN;
import static org.fieldwave.dsp.kernel.Simd.FLOATS;
import static org.fieldwave.dsp.kernel.Simd.LANES;
import static org.fieldwave.dsp.kernel.Simd.ODD;
import static org.fieldwave.oqpsk.Chips.PER_SYMBOL;
import static org.fieldwave.oqpsk.Chips.SAMPLES_PER_CHIP;
import static org.fieldwave.oqpsk.Chips.SYMBOLS;
import static org.fieldwave.oqpsk.Chips.SYMBOL_SAMPLES;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorOperators;
import org.fieldwave.dsp.kernel.IqBuffer;
import org.fieldwave.dsp.kernel.Turns;

/** Samples one symbol's 32 chips at their peaks, turns them onto the real axis, and correlates them with the code. */
final class Despreader {
    /** For each chip, the carrier's advance since the middle of the symbol, plus the quarter turn of odd chips. */
    private final IqBuffer ramp = new IqBuffer(PER_SYMBOL);

    private final IqBuffer peaks = new IqBuffer(PER_SYMBOL);
    private final IqBuffer slopes = new IqBuffer(PER_SYMBOL);
    private final IqBuffer chips = new IqBuffer(PER_SYMBOL);
    private final float[] chipSlopes = new float[PER_SYMBOL];
    private float retuning;

    void tune(double turnsPerSymbol) {
        for (int chip = 0; chip < PER_SYMBOL; chip++) {
            double turns = turnsPerSymbol * (chip - (PER_SYMBOL - 1) / 2.0) / PER_SYMBOL + Chips.axisTurns(chip);
            ramp.i[chip] = Turns.cos(turns);
            ramp.q[chip] = Turns.sin(turns);
        }
        // The matched filter sat at 0 Hz. Moving a bell-shaped filter by w adds, to first order, -j w variance times
        // its derivative; at 196 kHz that wins back 0.15 dB.
        retuning = (float) (Math.TAU * turnsPerSymbol / SYMBOL_SAMPLES * FrontEnd.FILTER_VARIANCE);
    }

    /**
     * @param firstPeakSample where the first chip peaks
     * @param phaseTurns the carrier's phase in the middle of the symbol
     */
    void sample(SampleWindow window, double firstPeakSample, double phaseTurns) {
        double nearest = Math.rint(firstPeakSample);
        int at = window.index((long) nearest);
        float fraction = (float) (firstPeakSample - nearest);
        interpolate(window.samples.i, at, fraction, peaks.i, slopes.i);
        interpolate(window.samples.q, at, fraction, peaks.q, slopes.q);
        turnBack(Turns.cos(phaseTurns), Turns.sin(phaseTurns));
    }

    /** A parabola through the three samples around each chip gives its value and its slope. */
    private static void interpolate(float[] x, int at, float fraction, float[] values, float[] slopes) {
        for (int chip = 0; chip < PER_SYMBOL; chip += LANES) {
            int n = at + SAMPLES_PER_CHIP * chip;
            FloatVector low = fromArray(FLOATS, x, n - 1);
            FloatVector high = fromArray(FLOATS, x, n - 1 + LANES);
            FloatVector before = EVEN.selectFrom(low, high);
            FloatVector middle = ODD.selectFrom(low, high);
            FloatVector after = ODD.selectFrom(fromArray(FLOATS, x, n), fromArray(FLOATS, x, n + LANES));
            FloatVector slope = after.sub(before).mul(0.5f);
            FloatVector bent = after.add(before).mul(0.5f).sub(middle).mul(fraction);
            FloatVector meanSlope = slope.add(bent);
            meanSlope.fma(broadcast(FLOATS, fraction), middle).intoArray(values, chip);
            meanSlope.add(bent).intoArray(slopes, chip);
        }
    }

    private void turnBack(float cos, float sin) {
        for (int chip = 0; chip < PER_SYMBOL; chip += LANES) {
            FloatVector rampI = fromArray(FLOATS, ramp.i, chip);
            FloatVector rampQ = fromArray(FLOATS, ramp.q, chip);
            FloatVector carrierI = rampI.mul(cos).sub(rampQ.mul(sin));
            FloatVector carrierQ = rampI.mul(sin).add(rampQ.mul(cos));
            FloatVector slopeI = fromArray(FLOATS, slopes.i, chip);
            FloatVector slopeQ = fromArray(FLOATS, slopes.q, chip);
            FloatVector i = fromArray(FLOATS, peaks.i, chip).add(slopeQ.mul(retuning));
            FloatVector q = fromArray(FLOATS, peaks.q, chip).sub(slopeI.mul(retuning));
            i.fma(carrierI, q.mul(carrierQ)).intoArray(chips.i, chip);
            q.mul(carrierI).sub(i.mul(carrierQ)).intoArray(chips.q, chip);
            slopeI.fma(carrierI, slopeQ.mul(carrierQ)).intoArray(chipSlopes, chip);
        }
    }

    /** Runs all 16 correlators, one in each lane, into {@code scores[at...]}; returns the best symbol. */
    int decide(float[] scores, int at) {
        float best = Float.NEGATIVE_INFINITY;
        int decided = 0;
        for (int first = 0; first < SYMBOLS; first += LANES) {
            FloatVector zero = FloatVector.zero(FLOATS);
            FloatVector a = zero, b = zero, c = zero, d = zero;
            for (int chip = 0; chip < PER_SYMBOL; chip += 4) {
                int code = chip * SYMBOLS + first;
                a = fromArray(FLOATS, Chips.BY_CHIP, code).fma(broadcast(FLOATS, chips.i[chip]), a);
                b = fromArray(FLOATS, Chips.BY_CHIP, code + SYMBOLS).fma(broadcast(FLOATS, chips.i[chip + 1]), b);
                c = fromArray(FLOATS, Chips.BY_CHIP, code + 2 * SYMBOLS).fma(broadcast(FLOATS, chips.i[chip + 2]), c);
                d = fromArray(FLOATS, Chips.BY_CHIP, code + 3 * SYMBOLS).fma(broadcast(FLOATS, chips.i[chip + 3]), d);
            }
            FloatVector sums = a.add(b).add(c.add(d));
            sums.intoArray(scores, at + first);
            float highest = sums.reduceLanes(VectorOperators.MAX);
            if (highest > best) {
                best = highest;
                decided = first + sums.eq(highest).firstTrue();
            }
        }
        return decided;
    }

    /** The correlation with a symbol, along the expected phase. */
    float inPhase(int symbol) {
        return dot(chips.i, Chips.BY_SYMBOL, symbol * PER_SYMBOL);
    }

    /** The correlation across the expected phase: positive when the carrier is ahead. */
    float quadrature(int symbol) {
        return dot(chips.q, Chips.BY_SYMBOL, symbol * PER_SYMBOL);
    }

    /** How the correlation would grow, per sample, if the chips were taken later. */
    float slope(int symbol) {
        return dot(chipSlopes, Chips.BY_SYMBOL, symbol * PER_SYMBOL);
    }

    /** The energy of the chips along the expected phase. */
    float inPhaseEnergy() {
        return dot(chips.i, chips.i, 0);
    }

    private static float dot(float[] chips, float[] weights, int at) {
        FloatVector sum = fromArray(FLOATS, chips, 0).mul(fromArray(FLOATS, weights, at));
        for (int chip = LANES; chip < PER_SYMBOL; chip += LANES) {
            sum = fromArray(FLOATS, chips, chip).fma(fromArray(FLOATS, weights, at + chip), sum);
        }
        return sum.reduceLanes(VectorOperators.ADD);
    }
}
