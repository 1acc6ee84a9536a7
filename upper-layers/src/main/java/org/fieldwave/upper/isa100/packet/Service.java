package org.fieldwave.upper.isa100.packet;

import java.util.Arrays;
import java.util.Optional;

/** The services of the application sublayer. */
public enum Service {
    PUBLISH(0),
    ALERT(1),
    ALERT_ACK(2),
    READ(3),
    WRITE(4),
    EXECUTE(5),
    TUNNEL(6);

    private final int code;

    Service(int code) {
        this.code = code;
    }

    int code() {
        return code;
    }

    static Optional<Service> of(int code) {
        return Arrays.stream(values()).filter(service -> service.code == code).findFirst();
    }
}
