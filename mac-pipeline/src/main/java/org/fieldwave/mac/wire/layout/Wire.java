package org.fieldwave.mac.wire.layout;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/** How a record's component lies on the wire, where that is not one octet or a counted string. */
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.RECORD_COMPONENT)
public @interface Wire {
    /** As the size of a list or of {@link Bytes}: no count comes first, and it takes all that is left. */
    int REST = -1;

    /** The octets of a number or of {@link Bytes}. */
    int value();

    /** Whether a number is shown in hex, as addresses are. */
    boolean hex() default false;
}
