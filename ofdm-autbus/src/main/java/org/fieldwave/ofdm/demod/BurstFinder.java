package org.fieldwave.ofdm.demod;

import java.util.List;
import org.fieldwave.dsp.autbus.SideBand;
import org.fieldwave.dsp.autbus.TransmitMode;
import org.fieldwave.dsp.autbus.WorkingMode;
import org.fieldwave.ofdm.channel.ChannelEstimator;
import org.fieldwave.ofdm.code.Profile;
import org.fieldwave.ofdm.code.Reference;
import org.fieldwave.ofdm.signal.NoiseLevel;
import org.fieldwave.ofdm.signal.PhaseSlope;
import org.fieldwave.ofdm.signal.Spectrum;
import org.fieldwave.ofdm.sync.FrameClock;
import org.jspecify.annotations.Nullable;

/**
 * Tells pilots, data and silence apart in one side band of a frame, groups the data by sender, and estimates each
 * sender's channel. Where the signs are weak it errs towards trying: only a CRC settles what a half-side band is.
 */
final class BurstFinder {
    private static final float PILOT_COHERENCE = 0.45f;

    /** Data is as strong as its pilot; below this share, the sender has stopped. */
    private static final float LEAST_SHARE_OF_PILOT = 0.45f;

    private static final float LEAST_OVER_NOISE = 2;

    /** An impulse on the sync signal must not make a whole frame look like silence. */
    private static final float FASTEST_NOISE_RISE = 1.5f;

    /** Pilots that differ by less than this many times the noise, or by -35 dB, come from one sender. */
    private static final float SAME_SENDER_NOISE = 2.5f;

    private static final float SAME_SENDER_SHARE = 3e-4f;

    /** The delays to try in carrier mode A, in steps of its ambiguity: senders are seldom early, and may be late. */
    private static final int[] DELAY_STEPS = {0, 1, -1, 2, 3, -2, -3};

    private final TransmitMode mode;
    private final SideBand band;
    private final List<HalfBand> halves;
    private final Spectrum reference;
    private final Spectrum raw;
    private final Spectrum comb;
    private final Spectrum difference;
    private final Spectrum oddSubcarriers;
    private final PhaseSlope pilotSlope;
    private final PhaseSlope combSlope;
    private final ChannelEstimator denseEstimator;
    private final ChannelEstimator combEstimator;
    private final List<Burst> bursts;
    private int burstCount;
    private float noise;
    private float measuredNoise = Float.MAX_VALUE;

    BurstFinder(TransmitMode mode, SideBand band, List<HalfBand> halves) {
        this.mode = mode;
        this.band = band;
        this.halves = halves;
        int size = mode.subcarriersPerBand();
        reference = Reference.of(mode, band);
        raw = new Spectrum(size);
        comb = new Spectrum(size / Profile.PILOT_SPACING);
        difference = new Spectrum(comb.size());
        oddSubcarriers = new Spectrum(size / 2);
        pilotSlope = new PhaseSlope(size);
        combSlope = new PhaseSlope(comb.size());
        denseEstimator = ChannelEstimator.dense(mode);
        combEstimator = ChannelEstimator.comb(mode);
        // Each symbol begins at most one burst.
        bursts = halves.stream().map(_ -> new Burst(size)).toList();
    }

    int burstCount() {
        return burstCount;
    }

    Burst burst(int index) {
        return bursts.get(index);
    }

    /** Whether random data would match the pilots of carrier mode A this well less than once in a thousand. */
    boolean isLikelyComb(HalfBand half) {
        return half.combCoherence > Math.min(0.9f, combCoherence(3.8f));
    }

    /** Measures each half-side band, and makes a burst of each pilot symbol and the data after it. */
    void findPilotBursts(ReceivedFrame frame) {
        measureNoise(frame);
        burstCount = 0;
        Burst open = null;
        int first = band == SideBand.LOWER ? 1 : 0;
        for (int symbol = first; symbol < frame.clock().symbols(); symbol++) {
            HalfBand half = halves.get(symbol);
            if (half.planned == null && frame.schedule().exclusive()) {
                continue;
            }
            raw.setProduct(half.points, reference);
            if (pilotSlope.measure(raw) > PILOT_COHERENCE) {
                open = newBurst(symbol, true);
            } else if (symbol >= first * TransmitMode.SYNC_SYMBOLS) {
                measureData(half);
                joinIfData(half, open);
            }
        }
        for (int index = 0; index < burstCount; index++) {
            Burst burst = bursts.get(index);
            if (burst.dataSymbols > 0) {
                raw.setProduct(halves.get(burst.firstSymbol).points, reference);
                denseEstimator.estimate(raw, 1, noise, FrameClock.windowLead(mode), burst.channel);
            }
        }
    }

    /** Groups what has not decoded and may be in carrier mode A, by how alike its pilots are. */
    void findCombBursts() {
        int firstBurst = burstCount;
        Burst open = null;
        for (int symbol = 0; symbol < halves.size(); symbol++) {
            HalfBand half = halves.get(symbol);
            if (half.combCoherence == 0 || half.isProven()) {
                open = null;
                continue;
            }
            raw.setProduct(half.points, reference);
            comb.setEvery(raw, Profile.CURRENT.pilotOffset(), Profile.PILOT_SPACING);
            boolean plannedStart = half.planned != null && half.planned.firstSymbol() == symbol;
            if (open == null || plannedStart || !averageInto(open)) {
                open = newBurst(symbol, false);
                open.comb.set(comb);
            }
            open.add(half);
        }
        for (int index = firstBurst; index < burstCount; index++) {
            estimateComb(bursts.get(index));
        }
    }

    /** Gives a burst in carrier mode A the channel of its next possible delay. False if all have been tried. */
    boolean tryNextDelay(Burst burst) {
        double ambiguity = (double) mode.fftSize() / Profile.PILOT_SPACING;
        double firstDelay = burst.channel.delaySamples() - DELAY_STEPS[burst.delayGuess] * ambiguity;
        for (int guess = burst.delayGuess + 1; guess < DELAY_STEPS.length; guess++) {
            double delay = firstDelay + DELAY_STEPS[guess] * ambiguity;
            if (delay > -ambiguity / 2 && delay < mode.prefixSamples() + ambiguity / 2) {
                burst.delayGuess = guess;
                estimateComb(burst, delay);
                return true;
            }
        }
        return false;
    }

    /** The first sync symbol leaves every second subcarrier to the noise. */
    private void measureNoise(ReceivedFrame frame) {
        oddSubcarriers.setEvery(frame.spectrum(SideBand.LOWER, 0), 1, 2);
        float level = NoiseLevel.of(oddSubcarriers);
        noise = Math.min(level, FASTEST_NOISE_RISE * measuredNoise);
        measuredNoise = level;
    }

    private void measureData(HalfBand half) {
        half.power = raw.meanPower();
        if (half.power > LEAST_OVER_NOISE * noise) {
            comb.setEvery(raw, Profile.CURRENT.pilotOffset(), Profile.PILOT_SPACING);
            float coherence = combSlope.measure(comb);
            WorkingMode expected = half.expectedMode();
            boolean expectsComb = expected != null && !expected.hasPilotSymbol();
            half.combCoherence = expectsComb || coherence > Math.min(0.6f, combCoherence(3)) ? coherence : 0;
        }
    }

    private void joinIfData(HalfBand half, @Nullable Burst open) {
        boolean surelyComb = half.combCoherence > combCoherence(4);
        if (open != null
                && !surelyComb
                && half.power
                        > LEAST_SHARE_OF_PILOT
                                * halves.get(open.firstSymbol).points.meanPower()) {
            open.add(half);
            half.afterPilot = open;
        }
    }

    /** The coherence that random data exceeds with a chance of exp(-deviations squared). */
    private float combCoherence(float deviations) {
        return deviations / (float) Math.sqrt(comb.size());
    }

    private boolean averageInto(Burst burst) {
        difference.setSum(comb, -1, burst.comb);
        float share = 1f / (burst.dataSymbols + 1);
        float scatter = difference.meanPower() * (1 - share);
        if (scatter > SAME_SENDER_NOISE * noise + SAME_SENDER_SHARE * comb.meanPower()) {
            return false;
        }
        burst.comb.setSum(burst.comb, share, difference);
        burst.combScatter += scatter;
        return true;
    }

    private void estimateComb(Burst burst) {
        HalfBand first = halves.get(burst.firstSymbol);
        estimateComb(burst, first.lastMode == null ? 1.25 * FrameClock.windowLead(mode) : first.lastDelaySamples);
    }

    private void estimateComb(Burst burst, double likelyDelaySamples) {
        float likelyNoise = (burst.combScatter + noise) / burst.dataSymbols;
        combEstimator.estimate(burst.comb, burst.dataSymbols, likelyNoise, likelyDelaySamples, burst.channel);
    }

    private Burst newBurst(int symbol, boolean hasPilotSymbol) {
        Burst burst = bursts.get(burstCount++);
        burst.begin(symbol, hasPilotSymbol);
        return burst;
    }
}
