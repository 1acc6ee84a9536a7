package org.fieldwave.ofdm.channel;

import org.fieldwave.ofdm.signal.Spectrum;

/** One sender's way to the receiver, across one side band. */
public final class Channel {
    final Spectrum response;
    final Spectrum inverse;
    final float[] snr;
    float noise;
    double delaySamples;
    private float snrDb;

    public Channel(int subcarriers) {
        response = new Spectrum(subcarriers);
        inverse = new Spectrum(subcarriers);
        snr = new float[subcarriers];
    }

    public Spectrum response() {
        return response;
    }

    /** What undoes the response. */
    public Spectrum inverse() {
        return inverse;
    }

    /** Each subcarrier's Es/N0, as a ratio; an interferer counts as noise where it lies. */
    public float[] snr() {
        return snr;
    }

    /** The power of the white noise on a subcarrier. */
    public float noise() {
        return noise;
    }

    /** The band's mean signal power over the white noise. */
    public float snrDb() {
        return snrDb;
    }

    /** From the start of the transform's window, in the bus's samples. */
    public double delaySamples() {
        return delaySamples;
    }

    /** Derives the rest from the response and the white noise. */
    void complete() {
        float[] re = response.re();
        float[] im = response.im();
        float perNoise = 1 / noise;
        for (int k = 0; k < snr.length; k++) {
            float power = re[k] * re[k] + im[k] * im[k] + Spectrum.LEAST_POWER;
            inverse.re()[k] = re[k] / power;
            inverse.im()[k] = -im[k] / power;
            snr[k] = power * perNoise;
        }
        snrDb = (float) (10 * Math.log10((response.meanPower() + Spectrum.LEAST_POWER) / noise));
    }
}
