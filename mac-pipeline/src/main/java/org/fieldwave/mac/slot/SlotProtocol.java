package org.fieldwave.mac.slot;

import org.fieldwave.dsp.Frame;
import org.jspecify.annotations.Nullable;

/**
 * What a link layer supplies to the {@link SlotEngine}. Frames that fail their check never reach it. One that queues no
 * packets, awaits no acknowledgement within a slot, or never scans, leaves those methods as they are.
 */
public interface SlotProtocol {
    SlotTiming timing(Link link);

    /**
     * For how many slots this link opens a contention period; 0 for an ordinary link. In such a period the engine
     * listens, and sends by slotted CSMA-CA as many packets as fit. Its {@link Slot} keeps the first slot's number.
     */
    default int contentionSlots(Link link) {
        return 0;
    }

    /**
     * Whether this receive link takes every frame in its window, and not just the first. That serves a run of slots so
     * short that a radio would report one after the next has begun. The window ends, at the latest, when the next slot
     * that has a link starts.
     */
    default boolean staysOpen(Link link) {
        return false;
    }

    /** Whether the packet may go on this transmit link. The engine asks in order of priority, and takes the first. */
    default boolean carries(Slot slot, Packet packet) {
        return false;
    }

    /** Frames a packet that the link {@link #carries}. */
    default void writeFrame(Slot slot, Packet packet, Outgoing frame) {}

    /** Offers a transmit link that no packet wants, for a beacon, advertisement or keep-alive. */
    void writeOwnFrame(Slot slot, Outgoing frame);

    /** Judges a frame heard in the acknowledgement window: {@code ACKNOWLEDGED}, {@code REFUSED} or {@code UNANSWERED}. */
    default Attempt readAck(Slot slot, Frame frame) {
        return Attempt.UNANSWERED;
    }

    /** Takes a frame heard on a receive link, and writes its acknowledgement if it is to have one. */
    void onFrame(Slot slot, Frame frame, Outgoing ack);

    /** Reports a window on a receive link that ended in silence, or in a damaged frame. */
    default void onSilence(Slot slot) {}

    /** Offers to send a frame as the scan comes to a channel, which makes it an active scan. */
    default void writeProbe(int channel, Outgoing frame) {}

    /** Takes a frame heard while {@link SlotEngine#scan scanning}. */
    default void onScanned(Frame frame) {}

    /** Reports each transmission but acknowledgements. The packet is null for the protocol's own frames. */
    default void onAttempt(Slot slot, @Nullable Packet packet, Attempt attempt) {}

    /** Reports a packet that has expired or used up its attempts. It has left the queue. */
    default void onGivenUp(Packet packet) {}
}
