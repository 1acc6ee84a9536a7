package org.fieldwave.mac.autbus.type;

import java.util.Optional;

/** A constant that has a number on the wire. */
public interface Coded {
    int code();

    /** The constant of that number, if there is one. */
    static <E extends Enum<E> & Coded> Optional<E> find(Class<E> type, long code) {
        for (E constant : type.getEnumConstants()) {
            if (constant.code() == code) {
                return Optional.of(constant);
            }
        }
        return Optional.empty();
    }
}
