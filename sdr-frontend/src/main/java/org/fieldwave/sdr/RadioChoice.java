package org.fieldwave.sdr;

import java.time.Duration;
import java.util.Optional;

/**
 * Which radio to open, and the settings that hold for the whole of it.
 *
 * @param arguments SoapySDR's, such as {@code driver=hackrf}; empty for the first radio found
 * @param patience how long a radio may give no samples before it is given up
 */
public record RadioChoice(
        String arguments, Optional<String> clockSource, Optional<String> timeSource, Duration patience) {
    public static final Duration DEFAULT_PATIENCE = Duration.ofSeconds(5);

    public static RadioChoice of(String arguments) {
        return new RadioChoice(arguments, Optional.empty(), Optional.empty(), DEFAULT_PATIENCE);
    }
}
