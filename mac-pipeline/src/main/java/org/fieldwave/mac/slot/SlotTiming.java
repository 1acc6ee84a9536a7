package org.fieldwave.mac.slot;

/**
 * The times within a slot. All refer to the start of a preamble.
 *
 * <pre>
 * sender    |--- txOffset ---[frame]-- rxAckDelay --|- ackWait -|
 * receiver  |- rxOffset -|- rxWait -|
 *                            [frame]----- ackDelay -----[ack]
 * </pre>
 *
 * @param clearNs the length of the clear-channel assessment; 0 for none
 */
public record SlotTiming(
        long txOffsetNs,
        long rxOffsetNs,
        long rxWaitNs,
        long ackDelayNs,
        long rxAckDelayNs,
        long ackWaitNs,
        long clearNs) {

    public SlotTiming withClearNs(long ns) {
        return new SlotTiming(txOffsetNs, rxOffsetNs, rxWaitNs, ackDelayNs, rxAckDelayNs, ackWaitNs, ns);
    }
}
