package org.fieldwave.oqpsk;

import org.fieldwave.dsp.InputException;
import org.fieldwave.dsp.model.Multipath;

/**
 * The waveform of one frame (802.15.4-2006 6.5.2), as a function of time. Any window of it can be sampled at any rate,
 * so a long recording of many overlapping frames is written block by block.
 */
public final class OqpskBurst {
    private final byte[] ppdu;
    private final double startSeconds;
    private final double offsetHz;
    private final double amplitude;
    private final double phaseRad;
    private final double clockPpm;

    private OqpskBurst(
            byte[] ppdu, double startSeconds, double offsetHz, double amplitude, double phaseRad, double clockPpm) {
        this.ppdu = ppdu;
        this.startSeconds = startSeconds;
        this.offsetHz = offsetHz;
        this.amplitude = amplitude;
        this.phaseRad = phaseRad;
        this.clockPpm = clockPpm;
    }

    /** A burst of amplitude 1 at 0 Hz. The PSDU is sent as it is, so it should end in its FCS. */
    public static OqpskBurst of(byte[] psdu, double startSeconds) {
        if (psdu.length > OqpskPhy.MAX_PSDU_OCTETS) {
            throw new InputException("a frame of " + psdu.length + " octets is too long; 802.15.4 allows 127 with FCS");
        }
        byte[] ppdu = new byte[OqpskPhy.HEADER_OCTETS + psdu.length];
        ppdu[OqpskPhy.HEADER_OCTETS - 2] = (byte) OqpskPhy.SFD;
        ppdu[OqpskPhy.HEADER_OCTETS - 1] = (byte) psdu.length;
        System.arraycopy(psdu, 0, ppdu, OqpskPhy.HEADER_OCTETS, psdu.length);
        return new OqpskBurst(ppdu, startSeconds, 0, 1, 0, 0);
    }

    public OqpskBurst withOffsetHz(double hz) {
        return new OqpskBurst(ppdu, startSeconds, hz, amplitude, phaseRad, clockPpm);
    }

    /** The envelope is constant, so the burst's power is the square of this. */
    public OqpskBurst withAmplitude(double value) {
        return new OqpskBurst(ppdu, startSeconds, offsetHz, value, phaseRad, clockPpm);
    }

    /** The carrier's phase at the start of the burst. */
    public OqpskBurst withPhaseRad(double rad) {
        return new OqpskBurst(ppdu, startSeconds, offsetHz, amplitude, rad, clockPpm);
    }

    /** How fast the sender's chip clock runs. */
    public OqpskBurst withClockPpm(double ppm) {
        return new OqpskBurst(ppdu, startSeconds, offsetHz, amplitude, phaseRad, ppm);
    }

    /** This burst as it arrives by one path. */
    public OqpskBurst via(Multipath.Echo echo) {
        return new OqpskBurst(
                ppdu,
                startSeconds + echo.delaySeconds(),
                offsetHz,
                amplitude * echo.gain(),
                phaseRad + echo.phaseRad(),
                clockPpm);
    }

    public double startSeconds() {
        return startSeconds;
    }

    /** The end of the last chip's pulse, which is two chips long. */
    public double endSeconds() {
        return startSeconds + (chipCount() + 1) / chipRateHz();
    }

    /** Adds the burst to {@code count} samples, where index 0 of the arrays is the stream's {@code firstSample}. */
    public void addTo(float[] i, float[] q, long firstSample, int count, double rateHz) {
        double startIndex = startSeconds * rateHz - firstSample;
        int from = (int) Math.clamp(Math.ceil(startIndex), 0, count);
        int to = (int) Math.clamp(Math.ceil(endSeconds() * rateHz - firstSample), 0, count);
        if (from >= to) {
            return;
        }
        double chipsPerSample = chipRateHz() / rateHz;
        double radPerSample = Math.TAU * offsetHz / rateHz;
        double elapsed = from - startIndex;
        Rotor pulse = new Rotor(1, Math.PI / 2 * chipsPerSample * elapsed, Math.PI / 2 * chipsPerSample);
        Rotor carrier = new Rotor(amplitude, phaseRad + radPerSample * elapsed, radPerSample);
        for (int n = from; n < to; n++) {
            // Two half-sine pulses overlap at any time: the latest even chip's on I, the latest odd chip's on Q.
            int chip = (int) ((n - startIndex) * chipsPerSample);
            double re = level(chip & ~1) * Math.abs(pulse.im);
            double im = level((chip - 1) | 1) * Math.abs(pulse.re);
            i[n] += (float) (re * carrier.re - im * carrier.im);
            q[n] += (float) (re * carrier.im + im * carrier.re);
            pulse.step();
            carrier.step();
        }
    }

    private float level(int chip) {
        if (chip < 0 || chip >= chipCount()) {
            return 0;
        }
        int nibble = chip / Chips.PER_SYMBOL;
        int symbol = (ppdu[nibble / 2] >> (4 * (nibble & 1))) & 0xF;
        return Chips.BY_SYMBOL[symbol * Chips.PER_SYMBOL + chip % Chips.PER_SYMBOL];
    }

    private int chipCount() {
        return 2 * Chips.PER_SYMBOL * ppdu.length;
    }

    private double chipRateHz() {
        return OqpskPhy.CHIP_RATE_HZ * (1 + clockPpm * 1e-6);
    }

    private static final class Rotor {
        final double stepRe;
        final double stepIm;
        double re;
        double im;

        Rotor(double magnitude, double rad, double radPerStep) {
            re = magnitude * Math.cos(rad);
            im = magnitude * Math.sin(rad);
            stepRe = Math.cos(radPerStep);
            stepIm = Math.sin(radPerStep);
        }

        void step() {
            double nextRe = re * stepRe - im * stepIm;
            im = re * stepIm + im * stepRe;
            re = nextRe;
        }
    }
}
