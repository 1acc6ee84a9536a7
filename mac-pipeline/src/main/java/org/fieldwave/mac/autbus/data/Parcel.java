package org.fieldwave.mac.autbus.data;

import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The DLPDUs of one message, waiting in a queue. */
final class Parcel {
    private final int typeCode;
    private final int octets;
    private final Supplier<List<byte[]>> content;
    private final Runnable onSent;
    private List<byte[]> dlpdus = List.of();
    private int taken;

    /** The content is asked for when its turn comes, and may be empty if there is no longer anything to say. */
    Parcel(int typeCode, int octets, Supplier<List<byte[]>> content, Runnable onSent) {
        this.typeCode = typeCode;
        this.octets = octets;
        this.content = content;
        this.onSent = onSent;
    }

    static Parcel of(int typeCode, List<byte[]> dlpdus, Runnable onSent) {
        return new Parcel(typeCode, octetsOf(dlpdus), () -> dlpdus, onSent);
    }

    static int octetsOf(List<byte[]> dlpdus) {
        return dlpdus.stream().mapToInt(dlpdu -> dlpdu.length).sum();
    }

    int typeCode() {
        return typeCode;
    }

    int octets() {
        return octets;
    }

    byte @Nullable [] take() {
        if (taken == 0) {
            dlpdus = content.get();
        }
        return isSpent() ? null : dlpdus.get(taken++);
    }

    boolean isSpent() {
        return taken == dlpdus.size();
    }

    /** Its last octet has been given to the modem. */
    void sent() {
        onSent.run();
    }
}
