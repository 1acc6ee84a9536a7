package org.fieldwave.mac.autbus.type;

import java.util.Optional;

/** How a service that gives a result ended. The result is there exactly if it succeeded. */
public record Outcome<T>(LinkStatus status, Optional<T> result) {
    public static <T> Outcome<T> of(LinkStatus success, T result) {
        return new Outcome<>(success, Optional.of(result));
    }

    public static <T> Outcome<T> failed(LinkStatus status) {
        return new Outcome<>(status, Optional.empty());
    }
}
