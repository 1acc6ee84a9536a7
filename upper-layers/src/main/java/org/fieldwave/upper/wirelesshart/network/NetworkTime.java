package org.fieldwave.upper.wirelesshart.network;

import java.time.Instant;

/**
 * A reading of the network's clock, as gateway and access points give it to each other.
 *
 * @param epoch tells one life of the network from another; the ASN and every key start afresh with each
 * @param start when ASN 0 was
 * @param nowNs the time since then
 * @param gatewaySeenNs the time since then at which the gateway last ran
 */
public record NetworkTime(long epoch, Instant start, long nowNs, long gatewaySeenNs) {
    /** 8.3.3. */
    private static final long LONGEST_WARM_OUTAGE_NS = 900_000_000_000L;

    /** Whether a gateway that started now would carry this network on. */
    public boolean isWarm() {
        return nowNs - gatewaySeenNs < LONGEST_WARM_OUTAGE_NS;
    }
}
