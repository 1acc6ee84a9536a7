package org.fieldwave.cli.radio;

import java.util.OptionalDouble;
import org.fieldwave.cli.options.Converters;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that say which stretch of spectrum a radio covers. */
final class BandOptions {
    @Option(
            names = "--rate",
            paramLabel = "SPS",
            converter = Converters.Rate.class,
            description = "Samples a second, such as 20M. Default: enough for the signal.")
    private @Nullable Double rateHz;

    @Option(
            names = "--center",
            paramLabel = "HZ",
            converter = Converters.Hertz.class,
            description = "The frequency to tune to, such as 2425M. Default: the middle of the signal.")
    private @Nullable Double centerHz;

    OptionalDouble rateHz() {
        return rateHz == null ? OptionalDouble.empty() : OptionalDouble.of(rateHz);
    }

    OptionalDouble centerHz() {
        return centerHz == null ? OptionalDouble.empty() : OptionalDouble.of(centerHz);
    }
}
