package org.fieldwave.captures.iq;

import java.time.Instant;
import java.util.Optional;

/**
 * Where a new recording comes from. Empty texts are left out of the file.
 *
 * @param start the time of the first sample
 */
public record Provenance(Optional<Instant> start, String description, String hardware) {
    public static final Provenance NONE = new Provenance(Optional.empty(), "", "");
}
