package org.fieldwave.cli.options;

import java.util.Optional;
import org.fieldwave.captures.iq.Overrides;
import org.fieldwave.dsp.SampleFormat;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags that say what a recording's samples are. */
public final class StreamOptions {
    @Option(names = "--format", paramLabel = "TYPE", description = "Sample type: ci8, cu8, ci16, cf32, ri16, rf32...")
    private @Nullable SampleFormat format;

    @Mixin
    private BandOptions band = new BandOptions();

    public Overrides overrides() {
        return new Overrides(Optional.ofNullable(format), band.rateHz(), band.centerHz());
    }
}
