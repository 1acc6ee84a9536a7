package org.fieldwave.captures.iq;

import java.time.Instant;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalLong;

/**
 * What a file says of its samples from one of them on, until the next capture. SigMF has many; other files have one.
 *
 * @param firstSample counted from the file's first sample
 * @param headerBytes bytes that are not samples, just before the first sample
 * @param streamIndex the first sample's number in the radio's stream, which counts lost samples too
 * @param followsGap whether an unknown number of samples is missing before the first
 */
public record Capture(
        long firstSample,
        long headerBytes,
        OptionalLong streamIndex,
        boolean followsGap,
        OptionalDouble centerHz,
        Optional<Instant> time) {

    /** A capture at the start of the file. */
    public static Capture first(OptionalDouble centerHz, Optional<Instant> time) {
        return new Capture(0, 0, OptionalLong.empty(), false, centerHz, time);
    }

    /** The time, if it lies between 1970 and 2262, where nanoseconds fit a long. */
    public static Optional<Instant> plausible(Instant time) {
        return Optional.of(time)
                .filter(t -> t.getEpochSecond() >= 0 && t.getEpochSecond() < Long.MAX_VALUE / 1_000_000_000);
    }
}
