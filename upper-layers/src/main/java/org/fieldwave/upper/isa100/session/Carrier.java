package org.fieldwave.upper.isa100.session;

/** The way from an endpoint into the network. */
public interface Carrier {
    long taiNs();

    /**
     * Sends a whole packet, and returns how long an answer should take.
     *
     * @param retry 0 at first; a later try may take another way
     */
    long send(int source, int destination, int priority, byte[] packet, int retry);
}
