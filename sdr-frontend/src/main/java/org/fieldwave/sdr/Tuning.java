package org.fieldwave.sdr;

import java.util.Optional;

/**
 * What is asked of one direction of a radio. The stream tells what the radio made of it.
 *
 * @param gain without one, a receiver takes a middling gain and a transmitter refuses
 * @param streamArguments the driver's own, such as {@code WIRE=sc8}
 */
public record Tuning(
        double rateHz, double centerHz, Optional<Gain> gain, Optional<String> antenna, String streamArguments) {
    public static Tuning of(double rateHz, double centerHz) {
        return new Tuning(rateHz, centerHz, Optional.empty(), Optional.empty(), "");
    }

    public Tuning withGain(Gain newGain) {
        return new Tuning(rateHz, centerHz, Optional.of(newGain), antenna, streamArguments);
    }
}
