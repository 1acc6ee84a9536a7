package org.fieldwave.mac.wirelesshart.link;

import org.fieldwave.mac.wirelesshart.frame.Priority;

/** What a manager may tune in a node's link layer. The defaults hold until it does. */
public final class LinkSettings {
    private static final long SECOND_NS = 1_000_000_000L;

    /** A node announces itself twice in each such interval, on average. */
    public long discoveryNs = 60 * SECOND_NS;

    /** The least time between advertisements. */
    public long advertiseNs;
    /** Until then, that least time is waived (command 770). */
    public long advertiseFreelyUntilNs = Long.MIN_VALUE;

    public long keepAliveNs = 30 * SECOND_NS;

    /** A linked neighbour that is silent for this long is reported down. */
    public long pathFailureNs = 240 * SECOND_NS;

    public boolean assessChannel = true;

    /** Packets to be forwarded are refused below this priority. */
    public Priority leastPriority = Priority.ALARM;
}
