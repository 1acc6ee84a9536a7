package org.fieldwave.ofdm.sync;

import org.fieldwave.dsp.autbus.SideBand;
import org.fieldwave.dsp.autbus.TransmitMode;
import org.fieldwave.ofdm.code.Reference;
import org.fieldwave.ofdm.signal.PhaseSlope;
import org.fieldwave.ofdm.signal.Spectrum;

/**
 * Recognizes the synchronization signal of one transmit mode (7.2.1). It judges by phases alone, so neither level,
 * polarity nor a strong carrier in the band matters.
 */
final class SyncDetector {
    private static final float LEAST_COHERENCE = 0.4f;

    /** In noise and in data, the odd subcarriers have half of the power. */
    private static final float MOST_ODD_SHARE = 0.35f;

    private final TransmitMode mode;
    private final SymbolTransform transform;
    private final Spectrum reference;
    private final Spectrum evenReference;
    private final Spectrum even;
    private final Spectrum whole;
    private final PhaseSlope evenSlope;
    private final PhaseSlope wholeSlope;

    SyncDetector(TransmitMode mode, SymbolTransform transform) {
        this.mode = mode;
        this.transform = transform;
        int size = mode.subcarriersPerBand();
        reference = Reference.of(mode, SideBand.LOWER);
        evenReference = new Spectrum(size / 2);
        evenReference.setEvery(reference, 0, 2);
        even = new Spectrum(size / 2);
        whole = new Spectrum(size);
        evenSlope = new PhaseSlope(size / 2);
        wholeSlope = new PhaseSlope(size);
    }

    /**
     * Looks for a frame whose first symbol covers the half-size window at {@code offset}. That symbol repeats three
     * times, so such windows need be only one transform's length apart.
     *
     * @param resampled holds the samples from the clock's start on
     * @return where the frame starts, in the bus's samples from the clock's start; NaN if there is none
     */
    double search(FrameClock clock, SymbolTransform resampled, int offset) {
        int period = mode.fftSize() / 2;
        resampled.transformPart(offset, period);
        resampled.get(SideBand.LOWER, even);
        even.setProduct(even, evenReference);
        if (evenSlope.measure(even) < LEAST_COHERENCE) {
            return Double.NaN;
        }
        double repeatStart = offset - evenSlope.turnsPerStep() * period;
        for (int repeat = 0; repeat < 3; repeat++) {
            double start = confirm(clock, repeatStart - repeat * period);
            if (!Double.isNaN(start)) {
                return start;
            }
        }
        return Double.NaN;
    }

    /** The exact start of a frame that is expected to start near {@code offset}; NaN if it does not. */
    double confirm(FrameClock clock, double offset) {
        transform.lowerBand(clock, offset + FrameClock.windowOf(mode, 0), mode.fftSize(), whole);
        even.setEvery(whole, 0, 2);
        even.setProduct(even, evenReference);
        if (oddShare() > MOST_ODD_SHARE || evenSlope.measure(even) < LEAST_COHERENCE) {
            return Double.NaN;
        }
        transform.lowerBand(clock, offset + FrameClock.windowOf(mode, 1), mode.fftSize(), whole);
        whole.setProduct(whole, reference);
        if (wholeSlope.measure(whole) < LEAST_COHERENCE) {
            return Double.NaN;
        }
        double late = -wholeSlope.turnsPerStep() * mode.fftSize() - FrameClock.windowLead(mode);
        return Math.abs(late) < FrameClock.windowLead(mode) ? offset + late : Double.NaN;
    }

    private float oddShare() {
        float sum = 0;
        for (int k = 0; k < whole.size(); k += 2) {
            float odd = whole.powerAt(k + 1) + Spectrum.LEAST_POWER;
            sum += odd / (odd + whole.powerAt(k) + Spectrum.LEAST_POWER);
        }
        return sum / even.size();
    }
}
