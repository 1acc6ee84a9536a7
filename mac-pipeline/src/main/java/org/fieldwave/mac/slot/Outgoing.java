package org.fieldwave.mac.slot;

import java.nio.ByteBuffer;
import org.agrona.MutableDirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.fieldwave.mac.node.Transceiver;

/** The frame that a protocol is asked to write. If it calls neither {@code send} method, nothing is sent. */
public final class Outgoing {
    private final UnsafeBuffer octets = new UnsafeBuffer(ByteBuffer.allocateDirect(Transceiver.MAX_PSDU_OCTETS));
    private int length;
    private boolean wantsAck;

    Outgoing() {}

    /** Where to write the PSDU, with its check sequence, from index 0. */
    public MutableDirectBuffer octets() {
        return octets;
    }

    /** Sends this many octets, and expects no answer. */
    public void send(int length) {
        this.length = length;
        wantsAck = false;
    }

    public void sendAndAwaitAck(int length) {
        this.length = length;
        wantsAck = true;
    }

    int length() {
        return length;
    }

    boolean wantsAck() {
        return wantsAck;
    }

    Outgoing cleared() {
        send(0);
        return this;
    }
}
