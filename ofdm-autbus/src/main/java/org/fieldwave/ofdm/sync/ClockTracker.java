package org.fieldwave.ofdm.sync;

import org.fieldwave.dsp.autbus.SideBand;
import org.fieldwave.dsp.autbus.TransmitMode;
import org.fieldwave.dsp.kernel.Rotator;
import org.fieldwave.dsp.kernel.Turns;
import org.fieldwave.ofdm.signal.Coverage;
import org.fieldwave.ofdm.signal.PhaseSlope;
import org.fieldwave.ofdm.signal.Spectrum;

/**
 * Sets a frame's clock from its own sync signal and the next. Both have crossed the same cable, so the phase between
 * them tells the time between them to a few thousandths of a sample, which keeps 256-QAM still for a whole frame.
 */
final class ClockTracker {
    /** The standard allows 150 ppm, and the recorder has an error of its own. */
    private static final double MOST_CLOCK_ERROR = 500e-6;

    /** No crystal moves this much from one frame to the next; more likely, samples were lost. */
    private static final double SUDDEN_CHANGE = 3e-6;

    private static final int MOST_AVERAGED = 6;
    private static final double SIGNIFICANT_ERRORS = 4;
    private static final int FRAMES_PER_OFFSET_CHECK = 8;

    private final TransmitMode mode;
    private final Coverage coverage;
    private final SymbolTransform transform;
    private final PrefixEstimator prefixes;
    private final FrameClock fromPrefixes = new FrameClock();
    private final Spectrum first;
    private final Spectrum second;
    private final PhaseSlope slope;
    private final Rotator rotator = new Rotator();
    private final LineFit fit = new LineFit();
    private int averaged;

    /** What {@link #compare} found: how much longer the frames were than the clock says, and a tuner's extra turns. */
    private double stretch;

    private double stretchError;
    private double offsetTurns;
    private double offsetTurnsError;

    private double symbolTurnRe;
    private double symbolTurnIm;
    private int framesSinceOffsetCheck;

    ClockTracker(TransmitMode mode, Coverage coverage, SymbolTransform transform) {
        this.mode = mode;
        this.coverage = coverage;
        this.transform = transform;
        prefixes = new PrefixEstimator(mode, coverage, transform);
        first = new Spectrum(mode.subcarriersPerBand());
        second = new Spectrum(mode.subcarriersPerBand());
        slope = new PhaseSlope(mode.subcarriersPerBand());
    }

    static double plausible(double ratio, Coverage coverage) {
        return coverage.nominalRatio()
                * Math.clamp(ratio / coverage.nominalRatio(), 1 - MOST_CLOCK_ERROR, 1 + MOST_CLOCK_ERROR);
    }

    /** Forgets the past and makes a rough estimate from the frame's first symbols. */
    void acquire(FrameClock clock) {
        prefixes.estimateRoughly(clock);
        averaged = 0;
        restartOffsetCheck();
    }

    /** For a frame that no other follows: if none came before either, makes the most of it, and returns true. */
    boolean settleAlone(FrameClock clock) {
        if (averaged == 0) {
            prefixes.refine(clock);
        }
        return averaged == 0;
    }

    /** Improves the clock, given that a sync signal lies near where it says, so many frames on. */
    void update(FrameClock clock, int frames) {
        compare(clock, frames);
        boolean sudden = Math.abs(stretch) > SUDDEN_CHANGE + 2 * SIGNIFICANT_ERRORS * stretchError;
        if (averaged > 0 && sudden && prefixesDeny(clock)) {
            return;
        }
        if (averaged == 0 || sudden) {
            averaged = 0;
            clock.ratio = plausible(clock.ratio * (1 + stretch), coverage);
            if (hasTuner()) {
                prefixes.refineOffset(clock);
            }
            compare(clock, frames);
        }
        boolean moved = Math.abs(stretch) > SIGNIFICANT_ERRORS * stretchError
                || Math.abs(offsetTurns) > SIGNIFICANT_ERRORS * offsetTurnsError;
        averaged = moved ? 1 : Math.min(averaged + 1, MOST_AVERAGED);
        clock.ratio = plausible(clock.ratio * (1 + stretch / averaged), coverage);
        if (hasTuner()) {
            // The phase at the band's middle is what was measured well; the offset makes up what the clock leaves.
            double middleTurns = stretch * frames * mode.frameSamples() * fit.meanX() / mode.fftSize();
            clock.offsetHz += (offsetTurns + middleTurns) / averaged * framesPerSecond() / frames;
            checkOffset(clock);
        }
    }

    /** Whether the frame's own symbols side with the old clock rather than with the sudden change. */
    private boolean prefixesDeny(FrameClock clock) {
        fromPrefixes.copyFrom(clock);
        prefixes.refine(fromPrefixes);
        return (fromPrefixes.ratio / clock.ratio - 1) / stretch < 0.5;
    }

    private void compare(FrameClock clock, int frames) {
        readPhases(clock, 1, first);
        readPhases(clock, frames * TransmitMode.SYMBOLS_PER_FRAME + 1, second);
        second.setConjugateProduct(second, first);
        slope.measure(second);
        double roughSlope = slope.turnsPerStep();
        double firstSubcarrier = SideBand.LOWER.lowHz() / mode.spacingHz();
        rotator.rotate(second.re(), second.im(), 0, second.size(), -roughSlope * firstSubcarrier, -roughSlope);
        double turnsAtZero = meanTurns(second);
        rotator.rotate(second.re(), second.im(), 0, second.size(), -turnsAtZero, 0);
        fit.clear();
        for (int k = 0; k < second.size(); k++) {
            fit.add(firstSubcarrier + k, turnsAtZero + second.im()[k] / Math.TAU, 1);
        }
        // Without a tuner, a delay turns no phase at 0 Hz, and knowing that makes the slope twice as sure.
        boolean throughZero = !hasTuner() && Math.abs(turnsAtZero) < 0.25;
        double turnsPerSubcarrier = roughSlope + (throughZero ? fit.slopeThroughZero() : fit.slope());
        double toStretch = (double) mode.fftSize() / frames / mode.frameSamples();
        stretch = -turnsPerSubcarrier * toStretch;
        stretchError = (throughZero ? fit.slopeThroughZeroError() : fit.slopeError()) * toStretch;
        offsetTurns = hasTuner() ? PhaseSlope.wrap(fit.meanY() + roughSlope * fit.meanX()) : 0;
        offsetTurnsError = fit.meanYError();
    }

    /** An offset that is wrong by a whole turn a frame looks right from frame to frame, but not between symbols. */
    private void checkOffset(FrameClock clock) {
        readPhases(clock, 0, second);
        second.setConjugateProduct(first, second);
        for (int k = 0; k < second.size(); k += 2) {
            symbolTurnRe += second.re()[k];
            symbolTurnIm += second.im()[k];
        }
        if (++framesSinceOffsetCheck == FRAMES_PER_OFFSET_CHECK) {
            double turnsPerFrame = Turns.of(symbolTurnRe, symbolTurnIm) * TransmitMode.SYMBOLS_PER_FRAME;
            clock.offsetHz += (Math.abs(turnsPerFrame) > 0.7 ? Math.rint(turnsPerFrame) : 0) * framesPerSecond();
            restartOffsetCheck();
        }
    }

    private void restartOffsetCheck() {
        symbolTurnRe = 0;
        symbolTurnIm = 0;
        framesSinceOffsetCheck = 0;
    }

    private void readPhases(FrameClock clock, int symbol, Spectrum into) {
        transform.lowerBand(clock, FrameClock.windowOf(mode, symbol), mode.fftSize(), into);
        into.setPhases(into);
    }

    private static double meanTurns(Spectrum phases) {
        double re = 0;
        double im = 0;
        for (int k = 0; k < phases.size(); k++) {
            re += phases.re()[k];
            im += phases.im()[k];
        }
        return Turns.of(re, im);
    }

    private boolean hasTuner() {
        return coverage.info().format().complex();
    }

    private double framesPerSecond() {
        return 1e9 / mode.frameNs();
    }
}
