package org.fieldwave.captures.iq;

import java.util.Optional;
import java.util.OptionalDouble;
import org.fieldwave.dsp.SampleFormat;

/** What is known of a recording from one quarter: the user's flags, the file's header, or its name. */
public record Overrides(Optional<SampleFormat> format, OptionalDouble rateHz, OptionalDouble centerHz) {
    public static final Overrides NONE =
            new Overrides(Optional.empty(), OptionalDouble.empty(), OptionalDouble.empty());

    /** These values, and the other's where these are silent. */
    public Overrides orElse(Overrides other) {
        return new Overrides(
                format.or(other::format),
                rateHz.isPresent() ? rateHz : other.rateHz,
                centerHz.isPresent() ? centerHz : other.centerHz);
    }
}
