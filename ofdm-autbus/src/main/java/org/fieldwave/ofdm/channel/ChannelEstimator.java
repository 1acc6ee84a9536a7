package org.fieldwave.ofdm.channel;

import org.fieldwave.dsp.autbus.TransmitMode;
import org.fieldwave.dsp.kernel.Rotator;
import org.fieldwave.ofdm.code.Profile;
import org.fieldwave.ofdm.signal.NoiseLevel;
import org.fieldwave.ofdm.signal.PhaseSlope;
import org.fieldwave.ofdm.signal.Spectrum;
import org.jspecify.annotations.Nullable;

/**
 * Makes a {@link Channel} of what arrived on known subcarriers: takes out the delay, smooths what is left, and sets
 * aside the subcarriers that a narrow-band interferer has hit.
 */
public final class ChannelEstimator {
    /** Noise alone exceeds its mean by this factor on one subcarrier in a million. */
    private static final float INTERFERER = 14;

    /** An interferer this far below the signal harms no mode. */
    private static final float HARMLESS = 1e-3f;

    private static final float OUTLIER = 5;
    private static final int REFITS = 3;
    private static final int LEAST_PILOTS_FOR_INTERFERER = 20;

    private final int fftSize;
    private final int firstPilot;
    private final int spacing;
    private final Smoother smoother;
    private final @Nullable EchoFit echoFit;
    private final PhaseSlope slope;
    private final Rotator rotator = new Rotator();
    private final Spectrum level;
    private final Spectrum smooth;
    private final Spectrum residue;
    private final Spectrum mended;

    private ChannelEstimator(TransmitMode mode, int firstPilot, int spacing) {
        fftSize = mode.fftSize();
        this.firstPilot = firstPilot;
        this.spacing = spacing;
        smoother = new Smoother(SmoothBasis.of(mode.subcarriersPerBand(), firstPilot, spacing));
        int pilots = mode.subcarriersPerBand() / spacing;
        echoFit = spacing == 1 ? null : new EchoFit(pilots, firstPilot, spacing);
        slope = new PhaseSlope(pilots);
        level = new Spectrum(pilots);
        smooth = new Spectrum(pilots);
        residue = new Spectrum(pilots);
        mended = new Spectrum(pilots);
    }

    /** For a value on every subcarrier. */
    public static ChannelEstimator dense(TransmitMode mode) {
        return new ChannelEstimator(mode, 0, 1);
    }

    /** For the pilots of carrier mode A. They tell the delay only up to an eighth of the transform's length. */
    public static ChannelEstimator comb(TransmitMode mode) {
        return new ChannelEstimator(mode, Profile.CURRENT.pilotOffset(), Profile.PILOT_SPACING);
    }

    /**
     * Overwrites {@code into} with the estimate.
     *
     * @param raw what arrived over what was sent
     * @param symbols how many symbols' worth {@code raw} is the mean of
     * @param likelyNoise a guess at the noise of one symbol
     * @param likelyDelaySamples of the delays that the pilots allow, the nearest to this is taken
     */
    public void estimate(Spectrum raw, float symbols, float likelyNoise, double likelyDelaySamples, Channel into) {
        slope.measure(raw);
        double likelyTurns = -likelyDelaySamples * spacing / fftSize;
        double turns = likelyTurns + PhaseSlope.wrap(slope.turnsPerStep() - likelyTurns);
        level.set(raw);
        rotator.rotate(level.re(), level.im(), 0, level.size(), 0, -turns);

        float noise = fit(level, likelyNoise / symbols);
        boolean interferer = hasInterferer();
        if (interferer) {
            noise = refitAroundInterferer(likelyNoise / symbols);
        }
        Spectrum response = into.response;
        if (echoFit != null && !interferer && smoother.isRough(likelyNoise / symbols)) {
            noise = likelyNoise / symbols;
            echoFit.fit(level, noise, response);
        } else {
            smoother.writeEverywhere(response);
        }
        rotator.rotate(
                response.re(), response.im(), 0, response.size(), -firstPilot * turns / spacing, turns / spacing);
        into.delaySamples = -turns * fftSize / spacing;
        into.noise = noise * symbols + Spectrum.LEAST_POWER;
        into.complete();
        if (interferer) {
            distrustInterferer(noise, into.snr);
        }
    }

    private float fit(Spectrum values, float likelyNoise) {
        float noise = smoother.fit(values, likelyNoise);
        smoother.writeAtPilots(smooth);
        residue.setSum(level, -1, smooth);
        return noise;
    }

    private boolean hasInterferer() {
        float worst = 0;
        for (int k = 0; k < residue.size(); k++) {
            float power = residue.powerAt(k);
            worst = power > worst ? power : worst;
        }
        return residue.size() >= LEAST_PILOTS_FOR_INTERFERER
                && worst > HARMLESS * smooth.meanPower()
                && worst > INTERFERER * NoiseLevel.of(residue);
    }

    private float refitAroundInterferer(float likelyNoise) {
        for (int refit = 0; refit < REFITS; refit++) {
            float limit = OUTLIER * NoiseLevel.of(residue);
            for (int k = 0; k < level.size(); k++) {
                Spectrum trusted = residue.powerAt(k) > limit ? smooth : level;
                mended.re()[k] = trusted.re()[k];
                mended.im()[k] = trusted.im()[k];
            }
            fit(mended, likelyNoise);
        }
        return NoiseLevel.of(residue);
    }

    /** An interferer leaks into its neighbours, so the residue near a subcarrier tells how much it suffers. */
    private void distrustInterferer(float noise, float[] snr) {
        int last = residue.size() - 1;
        for (int k = 0; k < snr.length; k++) {
            int below = Math.floorDiv(k - firstPilot, spacing);
            float sum = 0;
            for (int pilot = below - 1; pilot <= below + 2; pilot++) {
                sum += residue.powerAt(Math.clamp(pilot, 0, last));
            }
            snr[k] /= Math.max(1, sum / 4 / noise - 1);
        }
    }
}
