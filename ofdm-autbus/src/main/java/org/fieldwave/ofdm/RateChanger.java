package org.fieldwave.ofdm;

import org.fieldwave.dsp.autbus.TransmitMode;
import org.fieldwave.dsp.kernel.Interpolator;
import org.fieldwave.dsp.kernel.Resampler;
import org.fieldwave.dsp.kernel.Rotator;
import org.fieldwave.ofdm.signal.Coverage;

/** Takes the transmitter's symbols from the modem's own rate and centre to the stream's. */
final class RateChanger {
    private final boolean complex;
    private final int symbolSamples;
    private final double step;
    private final double turnsPerSample;
    private final Resampler ofI;
    private final Resampler ofQ;
    private final Rotator mixer = new Rotator();
    private double turns;

    RateChanger(Coverage coverage, int symbolSamples) {
        this.symbolSamples = symbolSamples;
        complex = !coverage.isNative();
        double workingRateHz = TransmitMode.SAMPLE_RATE_HZ / coverage.decimation();
        step = workingRateHz / coverage.info().rateHz();
        turnsPerSample = (coverage.workingCenterHz() - coverage.tunedHz())
                / coverage.info().rateHz();
        Interpolator interpolator = coverage.newInterpolator(workingRateHz);
        ofI = new Resampler(interpolator, symbolSamples);
        ofQ = new Resampler(interpolator, symbolSamples);
    }

    int process(float[] symbolI, float[] symbolQ, float[] i, float[] q, int at) {
        int count = ofI.process(symbolI, symbolSamples, step, i, at);
        if (complex) {
            ofQ.process(symbolQ, symbolSamples, step, q, at);
            mixer.rotate(i, q, at, count, turns, turnsPerSample);
            turns = (turns + count * turnsPerSample) % 1;
        }
        return count;
    }
}
