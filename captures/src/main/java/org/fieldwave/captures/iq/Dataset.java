package org.fieldwave.captures.iq;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.fieldwave.captures.io.Region;
import org.fieldwave.dsp.SampleFormat;

/**
 * Stored samples, and what their container says of them. Every container's reader ends in one of these.
 *
 * @param channels the names of the interleaved channels; at least one
 * @param captures in order, the first at sample 0
 * @param metadata the SigMF metadata that this came from, if any
 */
public record Dataset(
        String name,
        Region bytes,
        Optional<SampleFormat> format,
        OptionalDouble rateHz,
        List<String> channels,
        List<Capture> captures,
        Optional<Region> metadata) {
    public static final int MAX_CHANNELS = 1024;

    /** Samples with no header at all. */
    public static Dataset raw(String name, Region bytes) {
        return new Dataset(
                name,
                bytes,
                Optional.empty(),
                OptionalDouble.empty(),
                numberedChannels(1),
                List.of(Capture.first(OptionalDouble.empty(), Optional.empty())),
                Optional.empty());
    }

    public static List<String> numberedChannels(int count) {
        return IntStream.range(0, count).mapToObj(n -> "ch" + n).toList();
    }
}
