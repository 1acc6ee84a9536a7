package org.fieldwave.cli.options;

import java.util.Optional;
import java.util.OptionalDouble;
import org.fieldwave.captures.iq.Overrides;
import org.fieldwave.dsp.SampleFormat;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that say what a recording's samples are. */
public final class StreamOptions {
    @Option(names = "--format", paramLabel = "TYPE", description = "Sample type: ci8, cu8, ci16, cf32, ri16, rf32...")
    private @Nullable SampleFormat format;

    @Option(
            names = "--rate",
            paramLabel = "HZ",
            converter = Converters.Rate.class,
            description = "Sample rate, such as 4M.")
    private @Nullable Double rateHz;

    @Option(
            names = "--center",
            paramLabel = "HZ",
            converter = Converters.Hertz.class,
            description = "Centre frequency, such as 2425M.")
    private @Nullable Double centerHz;

    public Overrides overrides() {
        return new Overrides(Optional.ofNullable(format), optional(rateHz), optional(centerHz));
    }

    private static OptionalDouble optional(@Nullable Double value) {
        return value == null ? OptionalDouble.empty() : OptionalDouble.of(value);
    }
}
