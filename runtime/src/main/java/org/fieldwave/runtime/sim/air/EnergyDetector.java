package org.fieldwave.runtime.sim.air;

import java.util.Arrays;
import org.fieldwave.dsp.SampleBlock;
import org.fieldwave.dsp.StreamInfo;
import org.fieldwave.dsp.kernel.SampleDecoder;

/**
 * Clear-channel assessment on a radio's samples. A software radio is not calibrated, so a channel is busy when it is well
 * above the quietest that any has lately been.
 */
final class EnergyDetector {
    /** -75 dBm over a noise floor of -100 dBm, as in the simulated media. */
    private static final double BUSY_OVER_FLOOR = Math.pow(10, 2.5);
    /** With each assessment, so that the floor follows a rise in the noise. */
    private static final double FLOOR_CREEP = 1.01;
    /** Under the last bit of any converter. */
    private static final double LEAST_FLOOR = 1e-10;
    /** A Hann window this long passes 1 MHz to each side, and nothing of the next channel. */
    private static final long WINDOW_NS = 2_000;

    private static final long LONGEST_NS = 1_000_000;

    private final double rateHz;
    private final SampleDecoder decoder;
    private final double[] window;
    private final float[] i;
    private final float[] q;
    private long firstSample;
    private int wanted;
    private int taken;
    private double floor = Double.POSITIVE_INFINITY;

    EnergyDetector(StreamInfo info) {
        rateHz = info.rateHz();
        decoder = new SampleDecoder(info.format());
        window = new double[(int) info.sampleAt(WINDOW_NS)];
        Arrays.setAll(window, n -> Math.pow(Math.sin(Math.PI * (n + 0.5) / window.length), 2) * 2 / window.length);
        i = new float[(int) info.sampleAt(LONGEST_NS) + 1];
        q = new float[i.length];
    }

    /** Starts to gather these samples, or the last of them if they are too many. */
    void gather(long fromSample, long untilSample) {
        wanted = (int) Math.min(untilSample - fromSample, i.length);
        firstSample = untilSample - wanted;
        taken = 0;
    }

    /** Takes the stream's next block, and tells whether the span has passed. */
    boolean take(SampleBlock block) {
        long from = Math.max(firstSample, block.firstSample());
        int count = (int) Math.max(0, Math.min(firstSample + wanted, block.endSample()) - from);
        if (count > 0) {
            decoder.decode(block.space(), (int) (from - block.firstSample()), count, i, q, taken);
            taken += count;
        }
        return block.endSample() >= firstSample + wanted;
    }

    /** Judges the channel at this offset in the band. If its samples were lost, it is taken to be clear. */
    boolean wasClear(double offsetHz) {
        int windows = taken / window.length;
        if (windows == 0) {
            return true;
        }
        double stepRe = Math.cos(Math.TAU * offsetHz / rateHz);
        double stepIm = -Math.sin(Math.TAU * offsetHz / rateHz);
        double power = 0;
        for (int start = 0; start < windows * window.length; start += window.length) {
            // Horner's rule, from the last sample back, mixes the channel to 0 Hz.
            double re = 0;
            double im = 0;
            for (int n = window.length - 1; n >= 0; n--) {
                double turnedRe = re * stepRe - im * stepIm;
                im = re * stepIm + im * stepRe + window[n] * q[start + n];
                re = turnedRe + window[n] * i[start + n];
            }
            power += (re * re + im * im) / windows;
        }
        floor = Math.max(LEAST_FLOOR, Math.min(power, floor * FLOOR_CREEP));
        return power < BUSY_OVER_FLOOR * floor;
    }
}
