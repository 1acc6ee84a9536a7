package org.fieldwave.dsp.kernel;

import java.util.stream.Stream;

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
    private static final int DC_STRIDE = 23;

    // Shares of a page's power, each several deviations above what noise or a frame shows by chance.

    private static final double CORRELATED_SHARE = 0.14;
    private static final double TONE_SHARE = 0.08;
    private static final double DRIFT_SHARE = 0.02;

    private final int quietLag;
    private final IqBuffer page = new IqBuffer(PAGE_SAMPLES);
    private final LagCorrelator correlator = new LagCorrelator(PAGE_SAMPLES / Tone.STEP_SAMPLES);
    private final Fft fft = Fft.complex(PAGE_SAMPLES);
    private final IqBuffer spectrum = new IqBuffer(PAGE_SAMPLES);
    private final Tone[] found = newTones();
    private final Tone[] active = newTones();
    private boolean toneLikely;
    private int activeCount;
    private long activeOriginSample;
    private double activePagePower;
    private long streamStartSample;

    /** @param quietLag a lag, up to 128 samples, at which the wanted signal does not correlate with itself */
    public ToneCanceller(int quietLag) {
        this.quietLag = quietLag;
    }

    private static Tone[] newTones() {
        return Stream.generate(() -> new Tone(PAGE_SAMPLES)).limit(MAX_TONES).toArray(Tone[]::new);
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
        // While no tone is known, every other page is enough to notice one.
        if (activeCount == 0 && (sample & PAGE_SAMPLES) != 0) {
            return;
        }
        if (activeCount == 0 && count == PAGE_SAMPLES) {
            // The usual page has no tone, and then needs no copy.
            correlate(x, at, count);
            if (!toneLikely) {
                return;
            }
        }
        int inPage = (int) (sample & (PAGE_SAMPLES - 1));
        page.copyFrom(x, at, inPage, count);
        for (int tone = 0; tone < activeCount; tone++) {
            subtractWherePresent(active[tone], x, at, count, sample - activeOriginSample);
        }
        if (inPage + count == PAGE_SAMPLES && sample - inPage >= streamStartSample) {
            learn(PAGE_SAMPLES, sample - inPage);
        }
    }

    /** A tone that has stopped must not be subtracted into existence. */
    private void subtractWherePresent(Tone tone, IqBuffer x, int at, int count, long elapsedSamples) {
        correlator.measure(x, at, Tone.STEP_SAMPLES, count / Tone.STEP_SAMPLES, 0);
        for (int done = 0; done < count; done += Tone.STEP_SAMPLES) {
            if (correlator.energy(done / Tone.STEP_SAMPLES) > tone.power() * Tone.STEP_SAMPLES / 4) {
                tone.subtract(x, at + done, Tone.STEP_SAMPLES, elapsedSamples + done);
            }
        }
    }

    private void learn(int count, long pageSample) {
        double power = correlate(page, 0, count);
        int foundCount = toneLikely ? findTones(count, power) : 0;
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

    /** Takes DC, then the strongest tones, out of the page; returns how many. */
    private int findTones(int count, double power) {
        int foundCount = 0;
        double remaining = power;
        while (foundCount < MAX_TONES && toneLikely) {
            Tone tone = found[foundCount];
            // DC is the usual one, and needs no transform.
            tone.tune(0);
            tone.measure(page, 0, count);
            if (tone.power() < TONE_SHARE * remaining) {
                fit(tone, (double) strongestBin() / PAGE_SAMPLES, count);
            } else if (turnsNoticeably(tone, count, remaining)) {
                fit(tone, 0, count);
            }
            if (tone.power() < TONE_SHARE * remaining) {
                break;
            }
            tone.subtract(page, 0, count, 0);
            foundCount++;
            remaining = correlate(page, 0, count);
        }
        return foundCount;
    }

    /** Returns the page's mean power, and notes whether a tone is likely. */
    private double correlate(IqBuffer x, int at, int count) {
        int measured = count - GUARD_SAMPLES;
        correlator.measure(x, at + GUARD_SAMPLES, measured, 1, quietLag);
        double limit = CORRELATED_SHARE * correlator.energy(0);
        double re = correlator.re(0);
        double im = correlator.im(0);
        // A tone's correlation can cancel that of DC, so DC is looked for apart, in a sample of the page.
        double sumI = 0;
        double sumQ = 0;
        for (int n = 0; n < count; n += DC_STRIDE) {
            sumI += x.i[at + n];
            sumQ += x.q[at + n];
        }
        double power = (double) correlator.energy(0) / measured;
        double dcLimit = CORRELATED_SHARE * power * count * count / (DC_STRIDE * DC_STRIDE);
        toneLikely = re * re + im * im > limit * limit || sumI * sumI + sumQ * sumQ > dcLimit;
        return power;
    }

    /** Tells a tone within a bin of 0 Hz from DC, whose frequency is better left exact. */
    private boolean turnsNoticeably(Tone dc, int count, double pagePower) {
        double restPower = pagePower - dc.power();
        double change = Math.TAU * gainedTurns(dc, count);
        dc.measure(page, 0, count);
        return change * change * dc.power() > DRIFT_SHARE * restPower;
    }

    private void fit(Tone tone, double binTurnsPerSample, int count) {
        double turnsPerSample = binTurnsPerSample;
        for (int pass = 0; pass < 2; pass++) {
            tone.tune(turnsPerSample);
            turnsPerSample += 2 * gainedTurns(tone, count) / count;
        }
        tone.tune(turnsPerSample);
        tone.measure(page, 0, count);
    }

    /** The phase that the page gains on the tone from its first half to its second. */
    private double gainedTurns(Tone tone, int count) {
        tone.measure(page, 0, count / 2);
        double early = tone.phaseTurns();
        tone.measure(page, count / 2, count / 2);
        double gained = tone.phaseTurns() - early;
        return gained - Math.rint(gained);
    }

    private int strongestBin() {
        fft.forward(page.i, page.q, 0);
        fft.getBins(0, PAGE_SAMPLES, spectrum.i, spectrum.q);
        int best = 0;
        float bestPower = 0;
        for (int bin = 0; bin < PAGE_SAMPLES; bin++) {
            float power = spectrum.i[bin] * spectrum.i[bin] + spectrum.q[bin] * spectrum.q[bin];
            if (power > bestPower) {
                bestPower = power;
                best = bin;
            }
        }
        return best;
    }
}
