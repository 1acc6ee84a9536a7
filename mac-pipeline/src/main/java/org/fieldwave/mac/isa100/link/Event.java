package org.fieldwave.mac.isa100.link;

/** What nodes count. */
public enum Event {
    /** A frame or packet that could not be read, or is of another protocol. */
    MALFORMED,
    /** A frame or packet whose MIC failed, or could not be checked. */
    UNAUTHENTIC,
    /** A copy of a packet, from a lost acknowledgement or a replay. */
    COPIES_DROPPED,
    /** A packet dropped for want of a route, a buffer or an acknowledgement. */
    PACKETS_DROPPED,
    /** A packet that a graph's second or third neighbour took. */
    FAILOVERS,
    CORRECTIONS_BY_ADVERTISEMENT,
    CORRECTIONS_BY_ACK,
    CORRECTIONS_IN_SLOW_HOP,
    /** A joined node lost its clock sources, or was found outside the receive window. */
    OUT_OF_STEP,
    SOLICITATIONS_ANSWERED,
    PROVISIONED,
    JOINS,
    JOINS_REFUSED,
    CANDIDATE_REPORTS,
    CANDIDATE_FLUSHES
}
