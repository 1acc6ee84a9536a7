package org.fieldwave.mac.autbus.link;

import org.agrona.DirectBuffer;
import org.fieldwave.dsp.autbus.CodeBlockHandler;
import org.fieldwave.dsp.autbus.ResourceBlock;
import org.fieldwave.dsp.autbus.Schedule;

/** A node's modem on the cable. Times are on the node's own clock, and every call comes on the node's thread. */
public interface BusPort {
    /** Names who takes what is received. */
    void listen(CodeBlockHandler handler);

    /** Says which resource blocks the node wants. At first it is {@link Schedule#UNKNOWN}. */
    void expect(Schedule schedule);

    /** How long before its start a signal must be handed over. */
    long leadNs();

    /** Sends a frame's synchronization signal. False if it is too late for that. */
    boolean sendSync(double frameStartNs);

    /**
     * Sends a resource block of the frame that starts then, with zeros after the given octets. False if it is too late.
     *
     * @param busPpm how much faster than the node's own clock the signal is to run
     */
    boolean send(double frameStartNs, double busPpm, ResourceBlock block, DirectBuffer octets, int length);
}
