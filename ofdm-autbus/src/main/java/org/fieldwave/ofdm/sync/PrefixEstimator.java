package org.fieldwave.ofdm.sync;

import java.util.List;
import org.fieldwave.dsp.autbus.SideBand;
import org.fieldwave.dsp.autbus.TransmitMode;
import org.fieldwave.dsp.kernel.Rotator;
import org.fieldwave.ofdm.signal.Coverage;
import org.fieldwave.ofdm.signal.Spectrum;

/**
 * Finds the clock from one frame alone, whoever sends in it. Two windows within a symbol see the same subcarriers,
 * turned by exactly what their distance implies if the clock and the tuner are right, and by a little more if not.
 * This costs several times a frame's transforms, so it serves only to lock.
 */
final class PrefixEstimator {
    private static final int COARSE_SYMBOLS = 3;
    private static final int COARSE_ROUNDS = 3;
    private static final int FINE_ROUNDS = 2;

    /** The windows share three quarters of their samples, so even noise agrees a little more than this. */
    private static final double AGREEMENT_OF_NOISE = 0.62;

    private final TransmitMode mode;
    private final Coverage coverage;
    private final SymbolTransform transform;
    private final List<Spectrum> early;
    private final Spectrum late;
    private final Rotator rotator = new Rotator();
    private final LineFit fit = new LineFit();

    PrefixEstimator(TransmitMode mode, Coverage coverage, SymbolTransform transform) {
        this.mode = mode;
        this.coverage = coverage;
        this.transform = transform;
        early = List.of(new Spectrum(mode.subcarriersPerBand()), new Spectrum(mode.subcarriersPerBand()));
        late = new Spectrum(mode.subcarriersPerBand());
    }

    /** Sets the ratio, or for a tuner's samples the offset, well enough that subcarriers no longer blur. */
    void estimateRoughly(FrameClock clock) {
        for (int round = 0; round < COARSE_ROUNDS; round++) {
            measure(clock, COARSE_SYMBOLS);
            if (coverage.info().format().complex()) {
                clock.offsetHz += fit.meanY() * mode.spacingHz();
            } else {
                speedUp(clock, fit.slopeThroughZero());
            }
        }
    }

    /** Improves the ratio and a tuner's offset, from the whole frame. */
    void refine(FrameClock clock) {
        for (int round = 0; round < FINE_ROUNDS; round++) {
            measure(clock, TransmitMode.SYMBOLS_PER_FRAME);
            if (coverage.info().format().complex()) {
                speedUp(clock, fit.slope());
                clock.offsetHz += (fit.meanY() - fit.slope() * fit.meanX()) * mode.spacingHz();
            } else {
                speedUp(clock, fit.slopeThroughZero());
            }
        }
    }

    /** Improves the offset alone, once the ratio is known. */
    void refineOffset(FrameClock clock) {
        for (int round = 0; round < FINE_ROUNDS; round++) {
            measure(clock, TransmitMode.SYMBOLS_PER_FRAME);
            clock.offsetHz += fit.meanY() * mode.spacingHz();
        }
    }

    private void speedUp(FrameClock clock, double share) {
        clock.ratio = ClockTracker.plausible(clock.ratio / (1 + share), coverage);
    }

    /** Fits each subcarrier's error, in spacings, against its number. */
    private void measure(FrameClock clock, int symbols) {
        int size = mode.fftSize();
        fit.clear();
        for (int symbol = 0; symbol < Math.min(symbols, clock.symbols()); symbol++) {
            int window = symbol * mode.symbolSamples() + 3 * size / 16;
            transform.resample(clock, window, size);
            transform.transform();
            for (int band = 0; band < coverage.bands().size(); band++) {
                transform.get(SideBand.BOTH.get(band), early.get(band));
            }
            transform.resample(clock, window + size / 4.0, size);
            transform.transform();
            for (int band = 0; band < coverage.bands().size(); band++) {
                transform.get(SideBand.BOTH.get(band), late);
                compare(early.get(band), SideBand.BOTH.get(band).lowHz() / mode.spacingHz());
            }
        }
    }

    private void compare(Spectrum earlier, double firstSubcarrier) {
        late.setPhases(late);
        earlier.setPhases(earlier);
        late.setConjugateProduct(late, earlier);
        rotator.rotate(late.re(), late.im(), 0, late.size(), -firstSubcarrier / 4, -0.25);
        double agreement = 0;
        for (int k = 0; k < late.size(); k++) {
            agreement += late.re()[k];
        }
        double aboveNoise = Math.max(0, agreement / late.size() - AGREEMENT_OF_NOISE);
        for (int k = 0; k < late.size(); k++) {
            fit.add(firstSubcarrier + k, late.im()[k] * (4 / Math.TAU), aboveNoise * aboveNoise);
        }
    }
}
