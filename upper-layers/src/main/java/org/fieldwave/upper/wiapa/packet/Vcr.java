package org.fieldwave.upper.wiapa.packet;

import org.fieldwave.mac.wire.layout.Wire;

/**
 * A data VCR within a cluster (6.3), from a member's object to its head or through it to the gateway.
 *
 * @param object 0 for the slots in which a redundant head watches its head
 * @param periodMs 0 asks for its release
 * @param aggregator which of the head's aggregation objects takes the values, from 1; 0 if none does
 */
public record Vcr(
        @Wire(value = 2, hex = true) int member,
        int object,
        @Wire(4) long periodMs,
        int aggregator) {
    public boolean hasSameSource(Vcr other) {
        return member == other.member && object == other.object;
    }
}
