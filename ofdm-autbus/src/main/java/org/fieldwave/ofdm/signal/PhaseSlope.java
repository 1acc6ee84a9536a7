package org.fieldwave.ofdm.signal;

import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;
import static org.fieldwave.dsp.kernel.Simd.FLOATS;
import static org.fieldwave.dsp.kernel.Simd.LANES;

import jdk.incubator.vector.FloatVector;
import org.fieldwave.dsp.kernel.LaneSums;
import org.fieldwave.dsp.kernel.Turns;

/**
 * Measures how steadily, and how fast, phase turns from subcarrier to subcarrier. Known values that have crossed a
 * cable turn steadily, at a rate that gives their delay; data and noise do not.
 */
public final class PhaseSlope {
    private static final int LAG_GROWTH = 4;

    private final Spectrum phases;

    /** The latest correlation: its real part, then its imaginary. */
    private final float[] sums = LaneSums.newBuffer(2);

    public PhaseSlope(int size) {
        phases = new Spectrum(size);
    }

    /** Looks at a new spectrum and returns its coherence: 1 for a pure delay, about 1 / sqrt(size) for noise. */
    public float measure(Spectrum spectrum) {
        phases.setPhases(spectrum);
        return correlate(1);
    }

    /** The turns from one value to the next of the spectrum that was last measured, between -1/2 and 1/2. */
    public double turnsPerStep() {
        float neighbours = correlate(1);
        double turns = lagTurns();
        // Distant subcarriers give a finer answer, as long as echoes have not made them strangers.
        for (int lag = LAG_GROWTH; 2 * lag <= phases.size() && correlate(lag) > neighbours / 2; lag *= LAG_GROWTH) {
            turns += wrap(lagTurns() - lag * turns) / lag;
        }
        return turns;
    }

    /** The same angle, between -1/2 and 1/2 turn. */
    public static double wrap(double turns) {
        return turns - Math.rint(turns);
    }

    private double lagTurns() {
        return Turns.of(sums[0], sums[1]);
    }

    private float correlate(int lag) {
        int pairs = phases.size() - lag;
        FloatVector sumRe = broadcast(FLOATS, 0);
        FloatVector sumIm = broadcast(FLOATS, 0);
        for (int k = 0; k < pairs; k += LANES) {
            FloatVector lowRe = fromArray(FLOATS, phases.re(), k);
            FloatVector lowIm = fromArray(FLOATS, phases.im(), k);
            FloatVector highRe = fromArray(FLOATS, phases.re(), k + lag);
            FloatVector highIm = fromArray(FLOATS, phases.im(), k + lag);
            sumRe = sumRe.add(highRe.fma(lowRe, highIm.mul(lowIm)));
            sumIm = sumIm.add(highIm.mul(lowRe).sub(highRe.mul(lowIm)));
        }
        sumRe.intoArray(sums, 0);
        sumIm.intoArray(sums, LANES);
        LaneSums.fold(sums, 2);
        return (float) Math.sqrt(sums[0] * sums[0] + sums[1] * sums[1]) / pairs;
    }
}
