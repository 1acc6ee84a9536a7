package org.fieldwave.mac.isa100.link;

import org.fieldwave.mac.isa100.frame.Dpdu;
import org.fieldwave.mac.isa100.table.Timeslot;
import org.fieldwave.mac.node.Transceiver;
import org.fieldwave.mac.slot.SlotTiming;

/**
 * How a node's link layer is set up.
 *
 * @param encrypts whether payloads are encrypted on each hop as well as end to end
 * @param keepAliveNs after this long without a word with a clock source, the node asks for the time
 * @param ackDelayNs from a frame's end to the delimiter of its acknowledgement
 */
public record LinkSettings(boolean encrypts, long keepAliveNs, long ackDelayNs) {
    public static final long DEFAULT_ACK_DELAY_NS = 1_032_000;

    /** How far a frame may be from its nominal time, either way. */
    static final long GUARD_NS = 1_100_000;

    private static final long ACK_GUARD_NS = 100_000;

    private static final long TX_OFFSET_NS = Dpdu.NOMINAL_DELIMITER_NS - Dpdu.DELIMITER_NS;

    /** The latest acknowledgement that ends within its slot, after the longest frame. */
    public static long mostAckDelayNs(Timeslot timeslot) {
        int longestAckOctets = 26;
        return timeslot.lengthNs()
                - TX_OFFSET_NS
                - Transceiver.durationNs(Transceiver.MAX_PSDU_OCTETS)
                - Transceiver.durationNs(longestAckOctets);
    }

    /** The default transmit and receive templates. */
    SlotTiming timing() {
        return timing(TX_OFFSET_NS - GUARD_NS, 2 * GUARD_NS);
    }

    /** The scan template: a frame may begin anywhere in the slot. */
    SlotTiming openTiming(Timeslot timeslot) {
        return timing(0, timeslot.lengthNs());
    }

    private SlotTiming timing(long rxOffsetNs, long rxWaitNs) {
        long delayNs = ackDelayNs - Dpdu.DELIMITER_NS;
        return new SlotTiming(
                TX_OFFSET_NS,
                rxOffsetNs,
                rxWaitNs,
                delayNs,
                delayNs - ACK_GUARD_NS,
                2 * ACK_GUARD_NS,
                Transceiver.ASSESSMENT_NS);
    }
}
