package org.fieldwave.ofdm.sync;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.fieldwave.dsp.autbus.SideBand;
import org.fieldwave.dsp.autbus.TransmitMode;
import org.fieldwave.dsp.kernel.Fft;
import org.fieldwave.dsp.kernel.Interpolator;
import org.fieldwave.dsp.kernel.Rotator;
import org.fieldwave.dsp.kernel.SampleDecoder;
import org.fieldwave.ofdm.signal.Coverage;
import org.fieldwave.ofdm.signal.Spectrum;

/** Reads a window of samples on the bus's own clock and gives its subcarriers. It keeps nothing between windows. */
public final class SymbolTransform {
    private static final int LARGEST = TransmitMode.TM0.fftSize();
    private static final int SMALLEST = TransmitMode.TM3.fftSize() / 2;

    private final Coverage coverage;
    private final SampleHistory history;
    private final Interpolator interpolator;
    private final SampleDecoder decoder;
    private final Rotator mixer = new Rotator();
    private final List<Fft> ffts = new ArrayList<>();
    private final float[] rawI;
    private final float[] rawQ;
    private final float[] i = new float[LARGEST];
    private final float[] q = new float[LARGEST];
    private int size = LARGEST;

    public SymbolTransform(Coverage coverage, SampleHistory history, Interpolator interpolator) {
        this.coverage = coverage;
        this.history = history;
        this.interpolator = new Interpolator(interpolator);
        decoder = new SampleDecoder(coverage.info().format());
        for (int each = SMALLEST; each <= LARGEST; each *= 2) {
            ffts.add(coverage.newFft(each));
        }
        rawI = new float[(int) (LARGEST * coverage.nominalRatio() * 1.01) + 2 * interpolator.reach()];
        rawQ = new float[rawI.length];
    }

    public void resample(FrameClock clock, int symbol) {
        resample(clock, FrameClock.windowOf(clock.mode, symbol), clock.mode.fftSize());
    }

    /** Takes {@code size} of the bus's samples, beginning {@code offset} of them after the frame's start. */
    void resample(FrameClock clock, double offset, int size) {
        this.size = size;
        double position = clock.positionOf(offset);
        long first = (long) Math.floor(position) - interpolator.reach();
        int count = (int) (size * clock.ratio) + 2 * interpolator.reach() + 1;
        readRaw(clock, first, count);
        double step = clock.ratio * coverage.decimation();
        if (!coverage.isNative()) {
            // The first part follows the bus's clock; the second undoes the tuner, and runs on through the frame.
            double centerTurns = coverage.workingCenterHz() / TransmitMode.SAMPLE_RATE_HZ / clock.ratio;
            double tunerTurns =
                    (coverage.tunedHz() - clock.offsetHz) / coverage.info().rateHz();
            double firstTurns = tunerTurns * (first - clock.start) - centerTurns * (first - position);
            mixer.rotate(rawI, rawQ, 0, count, firstTurns, tunerTurns - centerTurns);
            interpolator.read(rawQ, position - first, step, q, 0, fft().size());
        }
        interpolator.read(rawI, position - first, step, i, 0, fft().size());
    }

    /** Transforms what was last resampled. */
    public void transform() {
        transformPart(0, size);
    }

    /** Transforms only {@code partSize} of the bus's samples that were last resampled. */
    void transformPart(int offset, int partSize) {
        size = partSize;
        fft().forward(i, q, offset / coverage.decimation());
    }

    /** Fills a spectrum of the transform's size with one of its side bands. */
    public void get(SideBand band, Spectrum into) {
        fft().getBins(coverage.firstBin(band, size), into.size(), into.re(), into.im());
    }

    /** All three steps, for the lower band. */
    void lowerBand(FrameClock clock, double offset, int size, Spectrum into) {
        resample(clock, offset, size);
        transform();
        get(SideBand.LOWER, into);
    }

    private Fft fft() {
        return ffts.get(Integer.numberOfTrailingZeros(size / SMALLEST));
    }

    private void readRaw(FrameClock clock, long first, int count) {
        long from = Math.max(first, clock.validFrom);
        long to = Math.min(first + count, clock.validTo);
        boolean partial = to - from < count;
        if (partial) {
            Arrays.fill(rawI, 0, count, 0);
        }
        if (partial || !(coverage.isNative() || coverage.info().format().complex())) {
            Arrays.fill(rawQ, 0, count, 0);
        }
        if (from < to) {
            history.read(decoder, from, to, rawI, rawQ, (int) (from - first));
        }
    }
}
