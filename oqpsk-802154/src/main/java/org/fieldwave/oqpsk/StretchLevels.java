package org.fieldwave.oqpsk;

import java.util.Arrays;
import org.fieldwave.dsp.StreamInfo;
import org.fieldwave.dsp.kernel.Fft;
import org.fieldwave.dsp.kernel.IqBuffer;

/**
 * What a glance at a waterfall would tell of a stretch of samples. Levels leave out DC.
 *
 * @param clippedShare of the samples, those with I or Q at full scale
 * @param signalOffsetHz the middle of the strongest 2 MHz of the spectrum
 * @param signalProminence the power density there, over that of the weakest quarter of the spectrum
 */
record StretchLevels(
        double quietestPower,
        double loudestPower,
        double clippedShare,
        double signalOffsetHz,
        double signalProminence) {
    private static final long SLICE_NS = 100_000;
    private static final float FULL_SCALE = 0.99f;
    private static final double BIN_HZ = 30e3;

    static StretchLevels measure(StreamInfo info, IqBuffer x, int count) {
        int slice = (int) Math.min(count, info.sampleAt(SLICE_NS));
        double quietest = Double.MAX_VALUE;
        double loudest = 0;
        for (int at = 0; at + slice <= count; at += slice) {
            double power = variance(x.i, at, slice) + variance(x.q, at, slice);
            quietest = Math.min(quietest, power);
            loudest = Math.max(loudest, power);
        }
        int clipped = 0;
        for (int n = 0; n < count && !info.format().type().isFloat(); n++) {
            clipped += Math.max(Math.abs(x.i[n]), Math.abs(x.q[n])) > FULL_SCALE ? 1 : 0;
        }
        double[] spectrum = spectrum(x, count, Integer.highestOneBit((int) (info.rateHz() / BIN_HZ)));
        double binHz = info.rateHz() / spectrum.length;
        int halfWidth = (int) (OqpskPhy.CHIP_RATE_HZ / 2 / binHz);
        int strongest = 0;
        double strongestDensity = 0;
        for (int bin = -spectrum.length / 2; bin < spectrum.length / 2; bin++) {
            double density = densityAround(spectrum, bin, halfWidth);
            if (density > strongestDensity) {
                strongestDensity = density;
                strongest = bin;
            }
        }
        Arrays.sort(spectrum);
        double prominence = strongestDensity / spectrum[spectrum.length / 4];
        return new StretchLevels(quietest, loudest, (double) clipped / count, strongest * binHz, prominence);
    }

    private static double variance(float[] x, int at, int count) {
        double sum = 0;
        double squares = 0;
        for (int n = at; n < at + count; n++) {
            sum += x[n];
            squares += (double) x[n] * x[n];
        }
        return Math.max(0, squares / count - Math.pow(sum / count, 2));
    }

    private static double[] spectrum(IqBuffer x, int count, int bins) {
        Fft fft = Fft.complex(bins);
        IqBuffer work = new IqBuffer(bins);
        double[] powers = new double[bins];
        for (int at = 0; at + bins <= count; at += bins) {
            fft.forward(x.i, x.q, at);
            fft.getBins(0, bins, work.i, work.q);
            for (int bin = 1; bin < bins; bin++) {
                powers[bin] += Math.pow(work.i[bin], 2) + Math.pow(work.q[bin], 2);
            }
        }
        return powers;
    }

    /** Weighted like the main lobe of a frame, so that the maximum is its middle. */
    private static double densityAround(double[] spectrum, int bin, int halfWidth) {
        double sum = 0;
        for (int k = -halfWidth; k <= halfWidth; k++) {
            sum += (1 - Math.abs(k) / (halfWidth + 1.0)) * spectrum[Math.floorMod(bin + k, spectrum.length)];
        }
        return sum / (halfWidth + 1);
    }
}
