package org.fieldwave.dsp.kernel;

import org.jtransforms.fft.FloatFFT_1D;

/**
 * Removes a DC spike and steady tones from a stream, without delay.
 *
 * <p>The stream is cut into pages at fixed sample indices. Tones are measured in one page and subtracted from the next.
 * A tone correlates with itself at every lag, so one cheap correlation, at a lag where the wanted signal has none,
 * decides whether a page is worth a Fourier transform.
 */
public final class ToneCanceller {
    public static final int PAGE_SAMPLES = 2048;

    /** A burst hides weaker tones; for this many loud pages they are presumed to go on. */
    public static final int MEMORY_PAGES = 10;

    private static final int MAX_TONES = 3;
    private static final int SHORTEST_STRETCH = 512;
    private static final int GUARD_SAMPLES = 128;

    // Shares of a page's power, each several deviations above what noise or a frame shows by chance.
    private static final double DC_SHARE = 0.03;
    private static final double CORRELATED_SHARE = 0.14;
    private static final double TONE_SHARE = 0.08;

    private final int quietLag;
    private final IqBuffer page = new IqBuffer(PAGE_SAMPLES);
    private final LagCorrelator correlator = new LagCorrelator();
    private final FloatFFT_1D fft = new FloatFFT_1D(PAGE_SAMPLES);
    private final float[] spectrum = new float[2 * PAGE_SAMPLES];
    private final Tone[] found = {new Tone(), new Tone(), new Tone()};
    private final Tone[] active = {new Tone(), new Tone(), new Tone()};
    private int activeCount;
    private long activeOriginSample;
    private double activePagePower;
    private long streamStartSample;

    /** @param quietLag a lag, up to 128 samples, at which the wanted signal does not correlate with itself */
    public ToneCanceller(int quietLag) {
        this.quietLag = quietLag;
    }

    /** Starts a stream. It has no past, so its tones are measured in its own first samples, up to a page of them. */
    public void start(IqBuffer x, int at, int available, long sample) {
        activeCount = 0;
        streamStartSample = sample;
        int count = Math.min(PAGE_SAMPLES, available) & -(2 * Tone.STEP_SAMPLES);
        if (count >= SHORTEST_STRETCH) {
            page.copyFrom(x, at, 0, count);
            page.clear(count, PAGE_SAMPLES - count);
            learn(count, sample);
        }
    }

    /** Cleans the next samples in place. {@code count} and {@code sample} are multiples of 64, within one page. */
    public void clean(IqBuffer x, int at, int count, long sample) {
        int inPage = (int) (sample & (PAGE_SAMPLES - 1));
        page.copyFrom(x, at, inPage, count);
        for (int tone = 0; tone < activeCount; tone++) {
            correlator.measure(x, at, count, 0);
            // A tone that has stopped must not be subtracted into existence.
            if (correlator.energy() > active[tone].power() * count / 4) {
                active[tone].subtract(x, at, count, sample - activeOriginSample);
            }
        }
        if (inPage + count == PAGE_SAMPLES && sample - inPage >= streamStartSample) {
            learn(PAGE_SAMPLES, sample - inPage);
        }
    }

    private void learn(int count, long pageSample) {
        double power = correlate(count);
        int foundCount = 0;
        found[0].tune(0);
        found[0].measure(page, 0, count);
        double remaining = power;
        if (found[0].power() > DC_SHARE * power) {
            found[foundCount++].subtract(page, 0, count, 0);
            remaining = correlate(count);
        }
        while (foundCount < MAX_TONES && isCorrelated()) {
            fitStrongest(found[foundCount], count);
            if (found[foundCount].power() < TONE_SHARE * remaining) {
                break;
            }
            found[foundCount++].subtract(page, 0, count, 0);
            remaining = correlate(count);
        }
        boolean hidden = foundCount < activeCount
                && power > 2 * activePagePower
                && pageSample - activeOriginSample < (long) MEMORY_PAGES * PAGE_SAMPLES;
        if (!hidden) {
            for (int tone = 0; tone < foundCount; tone++) {
                active[tone].copyFrom(found[tone]);
            }
            activeCount = foundCount;
            activeOriginSample = pageSample;
            activePagePower = power;
        }
    }

    /** Returns the page's mean power. */
    private double correlate(int count) {
        correlator.measure(page, GUARD_SAMPLES, count - GUARD_SAMPLES, quietLag);
        return (double) correlator.energy() / (count - GUARD_SAMPLES);
    }

    private boolean isCorrelated() {
        double limit = CORRELATED_SHARE * correlator.energy();
        return (double) correlator.re() * correlator.re() + (double) correlator.im() * correlator.im() > limit * limit;
    }

    private void fitStrongest(Tone tone, int count) {
        double turnsPerSample = (double) strongestBin() / PAGE_SAMPLES;
        // The phase that the tone gains from one half of the page to the other refines the bin's frequency.
        int half = count / 2;
        for (int pass = 0; pass < 2; pass++) {
            tone.tune(turnsPerSample);
            tone.measure(page, 0, half);
            double early = tone.phaseTurns();
            tone.measure(page, half, half);
            double gained = tone.phaseTurns() - early;
            turnsPerSample += (gained - Math.rint(gained)) / half;
        }
        tone.tune(turnsPerSample);
        tone.measure(page, 0, count);
    }

    private int strongestBin() {
        for (int n = 0; n < PAGE_SAMPLES; n++) {
            spectrum[2 * n] = page.i[n];
            spectrum[2 * n + 1] = page.q[n];
        }
        fft.complexForward(spectrum);
        int best = 0;
        float bestPower = 0;
        for (int bin = 0; bin < PAGE_SAMPLES; bin++) {
            float power = spectrum[2 * bin] * spectrum[2 * bin] + spectrum[2 * bin + 1] * spectrum[2 * bin + 1];
            if (power > bestPower) {
                bestPower = power;
                best = bin;
            }
        }
        return best;
    }
}
