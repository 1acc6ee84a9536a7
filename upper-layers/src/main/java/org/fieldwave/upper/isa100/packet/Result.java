package org.fieldwave.upper.isa100.packet;

import java.util.Arrays;
import java.util.Optional;

/** The result codes that these nodes give. */
public enum Result {
    SUCCESS(0),
    INVALID_ARGUMENT(3),
    INVALID_ATTRIBUTE(6),
    INVALID_VALUE(12),
    INVALID_METHOD(16),
    ACCESS_DENIED(20),
    INSUFFICIENT_RESOURCES(27);

    private final int code;

    Result(int code) {
        this.code = code;
    }

    public int code() {
        return code;
    }

    public static Optional<Result> of(int code) {
        return Arrays.stream(values()).filter(result -> result.code == code).findFirst();
    }
}
