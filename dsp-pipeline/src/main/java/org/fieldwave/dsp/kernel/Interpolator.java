package org.fieldwave.dsp.kernel;

import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;
import static org.fieldwave.dsp.kernel.Simd.FLOATS;
import static org.fieldwave.dsp.kernel.Simd.LANES;

import jdk.incubator.vector.FloatVector;

/**
 * Reads a low-pass signal between its samples, at any spacing: a Kaiser-windowed sinc, tabulated at many phases. It
 * keeps nothing from one reading to the next.
 */
public final class Interpolator {
    private static final double ATTENUATION_DB = 64;
    private static final double KAISER_BETA = 0.1102 * (ATTENUATION_DB - 8.7);

    /** Rounding to the nearest phase then errs by -64 dB at the edge of the pass band. */
    private static final double PHASES_PER_TURN = 2900;

    /** Clocks this close drift so little over two vectors that one phase serves both: -51 dB at 150 ppm, at worst. */
    private static final double SAME_RATE = 2.5e-4;

    private static final int SUMS_AT_ONCE = 64;

    private final int taps;
    private final int rowLength;
    private final int phases;
    private final float[] rows;
    private final float[] sums = LaneSums.newBuffer(SUMS_AT_ONCE);

    /** The edges are in turns per input sample. */
    public Interpolator(double passEdge, double stopEdge) {
        taps = 2 * (int) Math.ceil((ATTENUATION_DB - 8) / (2.285 * Math.TAU * (stopEdge - passEdge)) / 2);
        rowLength = Math.ceilDiv(taps, Simd.MAX_LANES) * Simd.MAX_LANES;
        phases = (int) Math.ceil(PHASES_PER_TURN * passEdge);
        rows = new float[(phases + 1) * rowLength];
        double width = passEdge + stopEdge;
        double scale = width / bessel(KAISER_BETA);
        for (int phase = 0; phase <= phases; phase++) {
            for (int tap = 0; tap < taps; tap++) {
                double time = tap + 1 - taps / 2.0 - (double) phase / phases;
                double angle = Math.PI * width * time;
                double window = bessel(KAISER_BETA * Math.sqrt(Math.max(0, 1 - 4 * time * time / taps / taps)));
                rows[phase * rowLength + tap] = (float) (scale * window * (angle == 0 ? 1 : Math.sin(angle) / angle));
            }
        }
    }

    /** One for another thread, which shares the table. */
    public Interpolator(Interpolator other) {
        taps = other.taps;
        rowLength = other.rowLength;
        phases = other.phases;
        rows = other.rows;
    }

    /** How many input samples must be readable before the first position and after the last. */
    public int reach() {
        return rowLength + 1;
    }

    /** Writes the signal at {@code position + n * step} of {@code in} to {@code out[at + n]}. */
    public void read(float[] in, double position, double step, float[] out, int at, int count) {
        int n = 0;
        if (Math.abs(step - 1) < SAME_RATE) {
            double toMiddle = (LANES - 0.5) * (step - 1);
            for (; n <= count - 2 * LANES; n += 2 * LANES) {
                readTwoVectors(in, position + n * step + toMiddle, out, at + n);
            }
        }
        for (; n < count; n += SUMS_AT_ONCE) {
            int outputs = Math.min(SUMS_AT_ONCE, count - n);
            for (int each = 0; each < outputs; each++) {
                weigh(in, position + (n + each) * step, each * LANES);
            }
            LaneSums.fold(sums, outputs);
            System.arraycopy(sums, 0, out, at + n, outputs);
        }
    }

    private void readTwoVectors(float[] in, double position, float[] out, int at) {
        int first = (int) position + 1 - taps / 2;
        int row = rowOf(position);
        FloatVector low = broadcast(FLOATS, 0);
        FloatVector high = broadcast(FLOATS, 0);
        for (int tap = 0; tap < taps; tap++) {
            FloatVector weight = broadcast(FLOATS, rows[row + tap]);
            low = fromArray(FLOATS, in, first + tap).fma(weight, low);
            high = fromArray(FLOATS, in, first + tap + LANES).fma(weight, high);
        }
        low.intoArray(out, at);
        high.intoArray(out, at + LANES);
    }

    private void weigh(float[] in, double position, int at) {
        int first = (int) position + 1 - taps / 2;
        int row = rowOf(position);
        FloatVector sum = broadcast(FLOATS, 0);
        for (int tap = 0; tap < taps; tap += LANES) {
            sum = fromArray(FLOATS, in, first + tap).fma(fromArray(FLOATS, rows, row + tap), sum);
        }
        sum.intoArray(sums, at);
    }

    private int rowOf(double position) {
        int phase = (int) ((position - (int) position) * phases + 0.5);
        return phase * rowLength;
    }

    /** The modified Bessel function of order 0. */
    private static double bessel(double x) {
        double sum = 1;
        double term = 1;
        for (int k = 1; term > 1e-9; k++) {
            term *= x * x / (4.0 * k * k);
            sum += term;
        }
        return sum;
    }
}
