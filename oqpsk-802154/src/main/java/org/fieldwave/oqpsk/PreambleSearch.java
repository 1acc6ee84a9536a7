package org.fieldwave.oqpsk;

import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;
import static org.fieldwave.dsp.kernel.Simd.FLOATS;
import static org.fieldwave.dsp.kernel.Simd.LANES;
import static org.fieldwave.oqpsk.Chips.PER_SYMBOL;
import static org.fieldwave.oqpsk.Chips.SAMPLES_PER_CHIP;
import static org.fieldwave.oqpsk.Chips.SYMBOL_SAMPLES;
import static org.fieldwave.oqpsk.OqpskPhy.PREAMBLE_SYMBOLS;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorOperators;
import org.fieldwave.dsp.kernel.IqBuffer;
import org.fieldwave.dsp.kernel.LagCorrelator;
import org.fieldwave.dsp.kernel.Turns;

/**
 * Finds a preamble's symbol timing and carrier frequency.
 *
 * <p>The detector knows the carrier's advance per symbol except for whole turns, which are steps of 62.5 kHz. That is
 * enough to add the eight symbols up into one, and only that one is searched, over 64 delays and 9 whole turns.
 */
final class PreambleSearch {
    /** With the half turn that the detector resolves, ±281 kHz; two devices may be 196 kHz apart (6.5.3.3, 6.9.4). */
    private static final int MAX_WHOLE_TURNS = 4;

    private static final int TURN_CHOICES = 2 * MAX_WHOLE_TURNS + 1;

    /** The share of the folded symbol's energy that must match. A clean preamble shows about 0.8. */
    private static final double MATCH_SHARE = 0.25;

    /**
     * A half-sine's far side lobes repeat its chips every 2 MHz, so a strong frame can be decoded 10 MHz away. There it
     * consists of the pulse's two ends: two equal paths in phase, two chips apart, which no indoor channel makes.
     */
    private static final double TWIN_SHARE = 0.6;

    private static final int TWO_CHIPS = 2 * SAMPLES_PER_CHIP;

    /** The conjugate of symbol 0 at each choice of whole turns, as [choice][chip]. */
    private static final IqBuffer REFERENCES = new IqBuffer(TURN_CHOICES * PER_SYMBOL);

    static {
        for (int choice = 0; choice < TURN_CHOICES; choice++) {
            for (int chip = 0; chip < PER_SYMBOL; chip++) {
                double turns = -Chips.axisTurns(chip) - (double) (choice - MAX_WHOLE_TURNS) * chip / PER_SYMBOL;
                REFERENCES.i[choice * PER_SYMBOL + chip] = Chips.BY_SYMBOL[chip] * Turns.cos(turns);
                REFERENCES.q[choice * PER_SYMBOL + chip] = Chips.BY_SYMBOL[chip] * Turns.sin(turns);
            }
        }
    }

    /** Twice over, so that a cyclic shift is a plain offset. */
    private final IqBuffer folded = new IqBuffer(2 * SYMBOL_SAMPLES);

    private final LagCorrelator meter = new LagCorrelator(1);
    private final IqBuffer sums = new IqBuffer(TURN_CHOICES * SYMBOL_SAMPLES);
    private final float[] powers = new float[TURN_CHOICES * SYMBOL_SAMPLES];
    private double delaySamples;
    private double turnsPerSymbol;

    /** Looks at the eight symbols before index {@code end}; returns whether they hold the preamble's symbol. */
    boolean search(IqBuffer x, int end, double partialTurnsPerSymbol) {
        fold(x, end - PREAMBLE_SYMBOLS * SYMBOL_SAMPLES, partialTurnsPerSymbol);
        int bestChoice = 0;
        float best = 0;
        for (int choice = 0; choice < TURN_CHOICES; choice++) {
            float power = correlateAllDelays(choice);
            if (power > best) {
                best = power;
                bestChoice = choice;
            }
        }

        double perfect = (double) meter.energyOf(folded, 0, SYMBOL_SAMPLES) / SYMBOL_SAMPLES * PER_SYMBOL * PER_SYMBOL;
        if (!(best > MATCH_SHARE * perfect)) {
            return false;
        }
        int delay = 0;
        while (power(bestChoice, delay) != best) {
            delay++;
        }
        if (hasTwin(bestChoice, delay, -TWO_CHIPS) || hasTwin(bestChoice, delay, TWO_CHIPS)) {
            return false;
        }
        delaySamples = delay + Peak.offset(power(bestChoice, delay - 1), best, power(bestChoice, delay + 1));
        turnsPerSymbol = partialTurnsPerSymbol + bestChoice - MAX_WHOLE_TURNS;
        return true;
    }

    /** From {@code end} to the peak of a symbol's first chip, less any whole symbols. */
    double delaySamples() {
        return delaySamples;
    }

    double turnsPerSymbol() {
        return turnsPerSymbol;
    }

    private boolean hasTwin(int choice, int delay, int apart) {
        int first = at(choice, delay);
        int second = at(choice, delay + apart);
        double re = (double) sums.i[second] * sums.i[first] + (double) sums.q[second] * sums.q[first];
        double im = (double) sums.q[second] * sums.i[first] - (double) sums.i[second] * sums.q[first];
        double carrierTurns = (double) (choice - MAX_WHOLE_TURNS) * apart / SYMBOL_SAMPLES;
        return re * Turns.cos(carrierTurns) + im * Turns.sin(carrierTurns) > TWIN_SHARE * powers[first];
    }

    private float power(int choice, int delay) {
        return powers[at(choice, delay)];
    }

    private static int at(int choice, int delay) {
        return choice * SYMBOL_SAMPLES + (delay & (SYMBOL_SAMPLES - 1));
    }

    private void fold(IqBuffer x, int start, double turnsPerSymbol) {
        folded.clear(0, SYMBOL_SAMPLES);
        for (int symbol = 0; symbol < PREAMBLE_SYMBOLS; symbol++) {
            float cos = Turns.cos(turnsPerSymbol * symbol);
            float sin = Turns.sin(turnsPerSymbol * symbol);
            for (int n = 0; n < SYMBOL_SAMPLES; n += LANES) {
                FloatVector i = fromArray(FLOATS, x.i, start + symbol * SYMBOL_SAMPLES + n);
                FloatVector q = fromArray(FLOATS, x.q, start + symbol * SYMBOL_SAMPLES + n);
                fromArray(FLOATS, folded.i, n).add(i.mul(cos)).add(q.mul(sin)).intoArray(folded.i, n);
                fromArray(FLOATS, folded.q, n).add(q.mul(cos)).sub(i.mul(sin)).intoArray(folded.q, n);
            }
        }
        for (int n = 0; n < SYMBOL_SAMPLES; n++) {
            float cos = Turns.cos(turnsPerSymbol * n / SYMBOL_SAMPLES);
            float sin = Turns.sin(turnsPerSymbol * n / SYMBOL_SAMPLES);
            float i = folded.i[n];
            folded.i[n] = i * cos + folded.q[n] * sin;
            folded.q[n] = folded.q[n] * cos - i * sin;
        }
        folded.copyFrom(folded, 0, SYMBOL_SAMPLES, SYMBOL_SAMPLES);
    }

    /** Each lane is a delay. Returns the highest power. */
    private float correlateAllDelays(int choice) {
        FloatVector highest = FloatVector.zero(FLOATS);
        for (int delay = 0; delay < SYMBOL_SAMPLES; delay += LANES) {
            FloatVector zero = FloatVector.zero(FLOATS);
            FloatVector iRe = zero, qIm = zero, iIm = zero, qRe = zero;
            for (int chip = 0; chip < PER_SYMBOL; chip++) {
                FloatVector i = fromArray(FLOATS, folded.i, delay + SAMPLES_PER_CHIP * chip);
                FloatVector q = fromArray(FLOATS, folded.q, delay + SAMPLES_PER_CHIP * chip);
                FloatVector re = broadcast(FLOATS, REFERENCES.i[choice * PER_SYMBOL + chip]);
                FloatVector im = broadcast(FLOATS, REFERENCES.q[choice * PER_SYMBOL + chip]);
                iRe = i.fma(re, iRe);
                qIm = q.fma(im, qIm);
                iIm = i.fma(im, iIm);
                qRe = q.fma(re, qRe);
            }
            FloatVector sumRe = iRe.sub(qIm);
            FloatVector sumIm = iIm.add(qRe);
            FloatVector power = sumRe.fma(sumRe, sumIm.mul(sumIm));
            sumRe.intoArray(sums.i, at(choice, delay));
            sumIm.intoArray(sums.q, at(choice, delay));
            power.intoArray(powers, at(choice, delay));
            highest = highest.max(power);
        }
        return highest.reduceLanes(VectorOperators.MAX);
    }
}
