package org.fieldwave.ofdm.signal;

import java.util.List;
import java.util.Locale;
import org.fieldwave.dsp.InputException;
import org.fieldwave.dsp.StreamInfo;
import org.fieldwave.dsp.autbus.SideBand;
import org.fieldwave.dsp.autbus.TransmitMode;
import org.fieldwave.dsp.kernel.Fft;
import org.fieldwave.dsp.kernel.Interpolator;

/**
 * Which side bands a stream of samples holds, and how the modem gets at them. Real samples at the standard's rate are
 * transformed as they are. Anything else passes through a complex baseband that is centred on the side bands and runs
 * at a half or a quarter of that rate.
 */
public final class Coverage {
    /** Beyond any oscilloscope that one would use on a 32 MHz signal; a frame then takes 40 million samples. */
    public static final double MAX_RATE_HZ = 10e9;

    /** A band that fills the samples to their very edge would need an endless filter; its edge suffers instead. */
    private static final double LEAST_TRANSITION = 0.02;

    private static final double NATIVE_TOLERANCE = 50e-6;

    private final StreamInfo info;
    private final List<SideBand> bands;
    private final double highHz;
    private final double tunedHz;

    private Coverage(StreamInfo info, List<SideBand> bands, double tunedHz) {
        this.info = info;
        this.bands = bands;
        this.tunedHz = tunedHz;
        highHz = bands.getLast().highHz();
    }

    /** Throws {@link InputException} if such samples cannot hold the lower side band, which has the sync signal. */
    public static Coverage of(StreamInfo info) {
        if (info.rateHz() > MAX_RATE_HZ) {
            throw new InputException("AUTBUS is read at up to 10 Gsps; check --rate, or record at a lower rate");
        }
        boolean complex = info.format().complex();
        if (complex && info.centerHz().isEmpty()) {
            throw new InputException("complex samples need their centre frequency to place AUTBUS in them; give"
                    + " --center (9.216M is the middle of the lower side band, 16.896M that of both)");
        }
        double tunedHz = complex ? info.centerHz().getAsDouble() : 0;
        double fromHz = complex ? tunedHz - info.rateHz() / 2 : 0;
        double toHz = tunedHz + info.rateHz() / 2;
        if (!(fromHz <= SideBand.LOWER.lowHz() && toHz >= SideBand.LOWER.highHz())) {
            String mend = complex
                    ? "use 20 Msps at 9.216 MHz for that band, or 40 Msps at 16.896 MHz for both (--rate, --center)"
                    : "real samples need 33.8 Msps for that band and 64.6 Msps for both (--rate)";
            throw new InputException(String.format(
                    Locale.ROOT,
                    "samples that span %.3f to %.3f MHz cannot hold AUTBUS, whose lower side band is 1.536 to"
                            + " 16.896 MHz; %s",
                    fromHz / 1e6,
                    toHz / 1e6,
                    mend));
        }
        return new Coverage(info, toHz >= SideBand.UPPER.highHz() ? SideBand.BOTH : List.of(SideBand.LOWER), tunedHz);
    }

    /** The cheapest way to the lower side band alone. */
    public Coverage lowerBand() {
        return isNative() ? this : new Coverage(info, List.of(SideBand.LOWER), tunedHz);
    }

    public StreamInfo info() {
        return info;
    }

    public List<SideBand> bands() {
        return bands;
    }

    /** The frequency at 0 Hz of the stream. */
    public double tunedHz() {
        return tunedHz;
    }

    /** The stream's samples for each of the standard's, if both clocks were exact. */
    public double nominalRatio() {
        return info.rateHz() / TransmitMode.SAMPLE_RATE_HZ;
    }

    /** Whether the modem works on real samples at the standard's rate. */
    public boolean isNative() {
        return !info.format().complex() && Math.abs(nominalRatio() - 1) < NATIVE_TOLERANCE;
    }

    /** The frequency at 0 Hz of the samples that the modem transforms. */
    public double workingCenterHz() {
        return isNative() ? 0 : (SideBand.LOWER.lowHz() + highHz) / 2;
    }

    /** The standard's samples for each that the modem transforms. */
    public int decimation() {
        return isNative() ? 1 : 4 / bands.size();
    }

    /** A transform over the time of so many of the standard's samples. */
    public Fft newFft(int standardSize) {
        return isNative() ? Fft.real(standardSize) : Fft.complex(standardSize / decimation());
    }

    /** The bin of a band's first subcarrier in such a transform. */
    public int firstBin(SideBand band, int standardSize) {
        return (int) Math.round((band.lowHz() - workingCenterHz()) * standardSize / TransmitMode.SAMPLE_RATE_HZ);
    }

    /** The filter between the stream and the modem, either way; it reads samples at the given rate. */
    public Interpolator newInterpolator(double inputRateHz) {
        double passHz = highHz - workingCenterHz();
        double stopHz = Math.min(info.rateHz(), TransmitMode.SAMPLE_RATE_HZ / decimation()) - passHz;
        if (!info.format().complex()) {
            // The mirror image of the band wraps round to just above it.
            stopHz = Math.min(stopHz, info.rateHz() - highHz - workingCenterHz());
        }
        double shortfallHz = Math.max(0, LEAST_TRANSITION * Math.min(info.rateHz(), 2 * highHz) - (stopHz - passHz));
        return new Interpolator((passHz - shortfallHz / 2) / inputRateHz, (stopHz + shortfallHz / 2) / inputRateHz);
    }
}
