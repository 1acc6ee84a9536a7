package org.fieldwave.runtime.autbus;

import java.util.OptionalDouble;
import org.fieldwave.captures.iq.Overrides;
import org.fieldwave.dsp.SampleFormat;
import org.fieldwave.dsp.StreamInfo;
import org.fieldwave.dsp.autbus.SideBand;
import org.fieldwave.dsp.autbus.TransmitMode;
import org.fieldwave.ofdm.signal.Coverage;
import org.fieldwave.runtime.receive.Band;

/** Chooses the format, rate and centre of AUTBUS samples, as far as the user has not. */
public final class AutbusStream {
    /** Room for a radio's filters. */
    private static final double RATE_OVER_BAND = 1.3;

    private static final double LEAST_RATE_OVER_BAND = 1.05;

    private AutbusStream() {}

    /** With nothing chosen, real 16-bit samples at the standard's rate. A centre or a low rate means complex ones. */
    public static StreamInfo complete(Overrides chosen) {
        double rateHz = chosen.rateHz().orElse(TransmitMode.SAMPLE_RATE_HZ);
        boolean fitsReal = chosen.centerHz().isEmpty() && rateHz >= 2 * SideBand.UPPER.highHz();
        SampleFormat format = chosen.format().orElse(fitsReal ? SampleFormat.RI16 : SampleFormat.CI16);
        return format.complex()
                ? baseband(format, chosen.rateHz(), chosen.centerHz())
                : new StreamInfo(format, rateHz, OptionalDouble.empty());
    }

    /** Where to tune a radio. Throws {@link org.fieldwave.dsp.InputException} if it would not hear the bus. */
    public static Band band(OptionalDouble rateHz, OptionalDouble centerHz) {
        Coverage coverage = Coverage.of(baseband(SampleFormat.CI16, rateHz, centerHz));
        return new Band(coverage.info().rateHz(), coverage.tunedHz());
    }

    /** Both side bands, unless the rate is too low for them or the centre lies well inside the lower one. */
    private static StreamInfo baseband(SampleFormat format, OptionalDouble rateHz, OptionalDouble centerHz) {
        double lowHz = SideBand.LOWER.lowHz();
        boolean lowerOnly = rateHz.isPresent()
                ? rateHz.getAsDouble() < LEAST_RATE_OVER_BAND * (SideBand.UPPER.highHz() - lowHz)
                : Math.abs(centerHz.orElse(0) - (lowHz + SideBand.LOWER.highHz()) / 2) < 2e6;
        double highHz = (lowerOnly ? SideBand.LOWER : SideBand.UPPER).highHz();
        double center = centerHz.orElse((lowHz + highHz) / 2);
        double spanHz = 2 * Math.max(highHz - center, center - lowHz);
        return new StreamInfo(
                format, rateHz.orElse(Math.ceil(RATE_OVER_BAND * spanHz / 1e6) * 1e6), OptionalDouble.of(center));
    }
}
