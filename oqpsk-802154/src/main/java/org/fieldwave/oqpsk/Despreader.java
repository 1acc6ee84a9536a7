package org.fieldwave.oqpsk;

import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;
import static org.fieldwave.dsp.kernel.Simd.FLOATS;
import static org.fieldwave.dsp.kernel.Simd.INTS;
import static org.fieldwave.dsp.kernel.Simd.LANES;
import static org.fieldwave.dsp.kernel.Simd.ODD_LANES;
import static org.fieldwave.oqpsk.Chips.PER_SYMBOL;
import static org.fieldwave.oqpsk.Chips.SAMPLES_PER_CHIP;
import static org.fieldwave.oqpsk.Chips.SYMBOLS;
import static org.fieldwave.oqpsk.Chips.SYMBOL_SAMPLES;

import java.util.stream.IntStream;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorOperators;
import org.fieldwave.dsp.kernel.IqBuffer;
import org.fieldwave.dsp.kernel.LaneSums;
import org.fieldwave.dsp.kernel.Turns;

/**
 * Samples a run of symbols at their chips' peaks, turns the chips onto the real axis, and correlates them.
 *
 * <p>Only every second sample is a chip's, and moving values between lanes is slow. So the lanes in between take the
 * symbol's second half, and its 32 places hold chips 0, 16, 1, 17 and so on.
 */
final class Despreader {
    private static final int SUMS = 4;
    private static final int HALF = PER_SYMBOL / 2;
    private static final int TO_SECOND_HALF = HALF * SAMPLES_PER_CHIP - 1;

    /** Of equal scores the lowest symbol wins, so silence decodes to zeros. */
    private static final int[] RANKS =
            IntStream.range(0, SYMBOLS).map(symbol -> SYMBOLS - 1 - symbol).toArray();

    /** The code as [symbol][place], and as [place][symbol]. */
    private static final float[] BY_SYMBOL = new float[SYMBOLS * PER_SYMBOL];

    private static final float[] BY_PLACE = new float[PER_SYMBOL * SYMBOLS];

    static {
        for (int symbol = 0; symbol < SYMBOLS; symbol++) {
            for (int chip = 0; chip < PER_SYMBOL; chip++) {
                float level = Chips.BY_SYMBOL[symbol * PER_SYMBOL + chip];
                BY_SYMBOL[symbol * PER_SYMBOL + placeOf(chip)] = level;
                BY_PLACE[placeOf(chip) * SYMBOLS + symbol] = level;
            }
        }
    }

    private final int symbols;

    /** For each chip, the carrier's advance since the middle of the symbol, plus the quarter turn of odd chips. */
    private final IqBuffer ramp = new IqBuffer(PER_SYMBOL);

    private final IqBuffer chips;
    private final float[] chipSlopes;
    private final float[] sums;
    private float retuning;

    /** Works on this many symbols at a time. */
    Despreader(int symbols) {
        this.symbols = symbols;
        chips = new IqBuffer(symbols * PER_SYMBOL);
        chipSlopes = new float[symbols * PER_SYMBOL];
        sums = LaneSums.newBuffer(SUMS * symbols);
    }

    private static int placeOf(int chip) {
        return 2 * (chip % HALF) + chip / HALF;
    }

    void tune(double turnsPerSymbol) {
        for (int chip = 0; chip < PER_SYMBOL; chip++) {
            double turns = turnsPerSymbol * (chip - (PER_SYMBOL - 1) / 2.0) / PER_SYMBOL + Chips.axisTurns(chip);
            ramp.i[placeOf(chip)] = Turns.cos(turns);
            ramp.q[placeOf(chip)] = Turns.sin(turns);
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
        for (int n = 0; n < symbols; n++) {
            double turns = phaseTurns + n * turnsPerSymbol;
            float cos = Turns.cos(turns);
            float sin = Turns.sin(turns);
            for (int place = 0; place < PER_SYMBOL; place += LANES) {
                sampleVector(
                        window.samples, at + n * SYMBOL_SAMPLES + place, fraction, cos, sin, n * PER_SYMBOL + place);
            }
        }
    }

    /** A parabola through the three samples around each chip gives its value and its slope. */
    private void sampleVector(IqBuffer x, int from, float fraction, float cos, float sin, int to) {
        int second = from + TO_SECOND_HALF;
        FloatVector before = fromArray(FLOATS, x.i, from - 1).blend(fromArray(FLOATS, x.i, second - 1), ODD_LANES);
        FloatVector middle = fromArray(FLOATS, x.i, from).blend(fromArray(FLOATS, x.i, second), ODD_LANES);
        FloatVector after = fromArray(FLOATS, x.i, from + 1).blend(fromArray(FLOATS, x.i, second + 1), ODD_LANES);
        FloatVector step = broadcast(FLOATS, fraction);
        FloatVector half = broadcast(FLOATS, 0.5f);
        FloatVector bend = after.add(before).fma(half, middle.neg());
        FloatVector meanSlope = bend.fma(step, after.sub(before).mul(half));
        FloatVector peakI = meanSlope.fma(step, middle);
        FloatVector slopeI = bend.fma(step, meanSlope);

        before = fromArray(FLOATS, x.q, from - 1).blend(fromArray(FLOATS, x.q, second - 1), ODD_LANES);
        middle = fromArray(FLOATS, x.q, from).blend(fromArray(FLOATS, x.q, second), ODD_LANES);
        after = fromArray(FLOATS, x.q, from + 1).blend(fromArray(FLOATS, x.q, second + 1), ODD_LANES);
        bend = after.add(before).fma(half, middle.neg());
        meanSlope = bend.fma(step, after.sub(before).mul(half));
        FloatVector slopeQ = bend.fma(step, meanSlope);
        FloatVector i = slopeQ.fma(broadcast(FLOATS, retuning), peakI);
        FloatVector q = slopeI.fma(broadcast(FLOATS, -retuning), meanSlope.fma(step, middle));

        FloatVector rampI = fromArray(FLOATS, ramp.i, to & (PER_SYMBOL - 1));
        FloatVector rampQ = fromArray(FLOATS, ramp.q, to & (PER_SYMBOL - 1));
        FloatVector carrierI = rampI.fma(broadcast(FLOATS, cos), rampQ.mul(-sin));
        FloatVector carrierQ = rampQ.fma(broadcast(FLOATS, cos), rampI.mul(sin));
        i.fma(carrierI, q.mul(carrierQ)).intoArray(chips.i, to);
        q.mul(carrierI).sub(i.mul(carrierQ)).intoArray(chips.q, to);
        slopeI.fma(carrierI, slopeQ.mul(carrierQ)).intoArray(chipSlopes, to);
    }

    /** A chip of the run, along the expected phase. */
    float level(int chip) {
        return chips.i[chip - chip % PER_SYMBOL + placeOf(chip % PER_SYMBOL)];
    }

    /** Runs all 16 correlators on symbol {@code n}, one in each lane, into {@code scores[at...]}; returns the best. */
    int decide(int n, float[] scores, int at) {
        float[] levels = chips.i;
        int from = n * PER_SYMBOL;
        for (int first = 0; first < SYMBOLS / 2; first += LANES) {
            FloatVector zero = FloatVector.zero(FLOATS);
            FloatVector a = zero, b = zero, c = zero, d = zero;
            for (int place = 0; place < PER_SYMBOL; place += 4) {
                int code = place * SYMBOLS + first;
                a = fromArray(FLOATS, BY_PLACE, code).fma(broadcast(FLOATS, levels[from + place]), a);
                b = fromArray(FLOATS, BY_PLACE, code + SYMBOLS).fma(broadcast(FLOATS, levels[from + place + 1]), b);
                c = fromArray(FLOATS, BY_PLACE, code + 2 * SYMBOLS).fma(broadcast(FLOATS, levels[from + place + 2]), c);
                d = fromArray(FLOATS, BY_PLACE, code + 3 * SYMBOLS).fma(broadcast(FLOATS, levels[from + place + 3]), d);
            }
            a.add(b).add(c.add(d)).intoArray(scores, at + first);
            if (LANES < SYMBOLS) {
                // Symbols 8 to 15 are 0 to 7 with their odd chips inverted, and those are the ones in c and d.
                a.add(b).sub(c.add(d)).intoArray(scores, at + first + SYMBOLS / 2);
            }
        }
        return bestOf(scores, at);
    }

    /** Positive floats rank as their bits do, so the lowest four bits can carry the symbol through one maximum. */
    private static int bestOf(float[] scores, int at) {
        IntVector highest = IntVector.broadcast(INTS, Integer.MIN_VALUE);
        for (int first = 0; first < SYMBOLS; first += LANES) {
            IntVector bits = fromArray(FLOATS, scores, at + first).reinterpretAsInts();
            highest = highest.max(bits.and(-SYMBOLS).or(IntVector.fromArray(INTS, RANKS, first)));
        }
        return ~highest.reduceLanes(VectorOperators.MAX) & (SYMBOLS - 1);
    }

    /** Prepares the measurements of symbol {@code n}, taken to have this value. */
    void assume(int n, int symbol) {
        FloatVector zero = FloatVector.zero(FLOATS);
        FloatVector inPhase = zero, quadrature = zero, slope = zero, energy = zero;
        for (int place = 0; place < PER_SYMBOL; place += LANES) {
            FloatVector code = fromArray(FLOATS, BY_SYMBOL, symbol * PER_SYMBOL + place);
            FloatVector level = fromArray(FLOATS, chips.i, n * PER_SYMBOL + place);
            inPhase = level.fma(code, inPhase);
            quadrature = fromArray(FLOATS, chips.q, n * PER_SYMBOL + place).fma(code, quadrature);
            slope = fromArray(FLOATS, chipSlopes, n * PER_SYMBOL + place).fma(code, slope);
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
