package org.fieldwave.runtime.wpan;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.fieldwave.dsp.InputException;

/**
 * How a list of frames becomes a signal.
 *
 * @param channels where frames go whose own channel is not among these; empty to keep every frame's own
 * @param gap the silence before a frame that has no time
 * @param maxGap the longest silence to keep; empty to keep all unless that makes the recording very large
 * @param ebN0Db adds white noise, if given
 */
public record SendSettings(
        List<Integer> channels, Duration gap, Optional<Duration> maxGap, OptionalDouble ebN0Db, long seed) {
    /** A {@code maxGap} that shortens nothing. */
    public static final Duration KEEP_GAPS = Duration.ofNanos(Long.MAX_VALUE);

    public static final Duration DEFAULT_GAP = Duration.ofMillis(1);

    private static final Duration LONGEST_GAP = Duration.ofHours(1);
    private static final double MAX_ABS_EB_N0_DB = 200;

    public SendSettings {
        channels = List.copyOf(channels);
        if (gap.isNegative() || gap.compareTo(LONGEST_GAP) > 0) {
            throw new InputException("--gap must be from 0 to 1h");
        }
        if (!(Math.abs(ebN0Db.orElse(0)) <= MAX_ABS_EB_N0_DB)) {
            throw new InputException("--ebn0 must be from -200 to 200 dB");
        }
    }
}
