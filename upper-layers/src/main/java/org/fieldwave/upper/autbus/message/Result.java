package org.fieldwave.upper.autbus.message;

import java.util.Optional;
import java.util.function.Function;
import org.fieldwave.mac.autbus.type.Outcome;

/** How an application service ended, and what it gave. The value is there exactly if it succeeded. */
public record Result<T>(AppStatus status, Optional<T> value) {
    public static <T> Result<T> of(T value) {
        return new Result<>(AppStatus.SUCCESS, Optional.of(value));
    }

    public static <T> Result<T> failed(AppStatus status) {
        return new Result<>(status, Optional.empty());
    }

    public static <T> Result<T> from(Outcome<T> outcome) {
        return new Result<>(AppStatus.of(outcome.status()), outcome.result());
    }

    /** An answer that holds nothing but the status. */
    public static Result<byte[]> bare(AppStatus status) {
        return status == AppStatus.SUCCESS ? of(new byte[0]) : failed(status);
    }

    /** Reads the value further; fails if the function finds nothing in it. */
    public <U> Result<U> read(Function<T, Optional<U>> reader) {
        return value.isEmpty()
                ? failed(status)
                : reader.apply(value.get()).map(Result::of).orElse(failed(AppStatus.ERR_UNKNOWN));
    }
}
