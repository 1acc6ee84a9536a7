package org.fieldwave.cli.options;

import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flag that sets the size of a receiver's blocks. */
public final class BlockSizeOption {
    @Option(
            names = "--block-size",
            paramLabel = "N",
            converter = Converters.Count.class,
            description = "Samples in a block of the ring. Changes speed and latency, never the frames.")
    private @Nullable Long samples;

    /** Empty for the modem's own choice. */
    public OptionalInt samples() {
        return samples == null ? OptionalInt.empty() : OptionalInt.of(Math.clamp(samples, 0, Integer.MAX_VALUE));
    }
}
