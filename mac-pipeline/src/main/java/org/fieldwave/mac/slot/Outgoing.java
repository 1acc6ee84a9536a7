package org.fieldwave.mac.slot;

import java.nio.ByteBuffer;
import org.agrona.MutableDirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.fieldwave.mac.node.Transceiver;

/** The frame that a protocol is asked to write. If it calls no {@code send} method, nothing is sent. */
public final class Outgoing {
    private final UnsafeBuffer octets = new UnsafeBuffer(ByteBuffer.allocateDirect(Transceiver.MAX_PSDU_OCTETS));
    private int length;
    private boolean wantsAck;
    private long withinNs;

    Outgoing() {}

    /** Where to write the PSDU, with its check sequence, from index 0. */
    public MutableDirectBuffer octets() {
        return octets;
    }

    /** Sends this many octets, and expects no answer. */
    public void send(int length) {
        this.length = length;
        wantsAck = false;
        withinNs = 0;
    }

    public void sendAndAwaitAck(int length) {
        send(length);
        wantsAck = true;
    }

    /**
     * For a slot that is longer than its frame, and shared. Sends after a random back-off, and after another if the
     * channel is then busy, for as long as the frame would end within so long of {@link Slot#frameNs}.
     */
    public void sendContending(int length, long withinNs) {
        send(length);
        this.withinNs = withinNs;
    }

    boolean contends() {
        return withinNs > 0;
    }

    long withinNs() {
        return withinNs;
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
