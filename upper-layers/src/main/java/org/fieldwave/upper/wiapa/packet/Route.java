package org.fieldwave.upper.wiapa.packet;

import org.fieldwave.mac.wire.layout.Wire;

/**
 * An item of the routing table (table 82). Of two routes to one destination, that with the lower id comes first.
 *
 * @param retryCounter how often in a row a packet had to be given to the link layer again
 */
public record Route(
        @Wire(2) int id,
        @Wire(value = 2, hex = true) int destination,
        @Wire(value = 2, hex = true) int nextHop,
        @Wire(2) int vcr,
        int retryCounter) {

    /** What came of a route command (table 57). */
    public enum Result {
        SUCCESS,
        NO_DST_ADDRESS,
        PACKET_TOO_LONG,
        INVALID_PARAMETER
    }

    public Route withRetries(int count) {
        return new Route(id, destination, nextHop, vcr, Math.min(count, 0xFF));
    }
}
