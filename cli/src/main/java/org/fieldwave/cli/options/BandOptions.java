package org.fieldwave.cli.options;

import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that say which stretch of spectrum a recording or a radio covers. */
public final class BandOptions {
    @Option(
            names = "--rate",
            paramLabel = "HZ",
            converter = Converters.Rate.class,
            description = "Sample rate, such as 4M.")
    private @Nullable Double rateHz;

    @Option(
            names = "--center",
            paramLabel = "HZ",
            converter = Converters.Center.class,
            description = "Centre frequency, such as 2425M.")
    private @Nullable Double centerHz;

    public OptionalDouble rateHz() {
        return Converters.optional(rateHz);
    }

    public OptionalDouble centerHz() {
        return Converters.optional(centerHz);
    }
}
