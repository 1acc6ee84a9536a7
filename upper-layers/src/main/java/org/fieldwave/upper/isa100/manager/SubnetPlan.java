package org.fieldwave.upper.isa100.manager;

import java.util.Map;
import java.util.function.LongFunction;
import org.fieldwave.mac.isa100.table.SuperframeRow;
import org.fieldwave.mac.isa100.table.Tai;
import org.fieldwave.mac.security.Key;

/**
 * What the user settles about a subnet. Both superframes have the same length, and no slot is used in both.
 *
 * @param common its first {@code commonSlots} slots are open to all
 * @param dedicated holds the links that the manager gives to pairs of nodes
 * @param fixedSlots of the routers that have them, by tag
 * @param joinKeys gives the key that a device of some EUI-64 must have
 * @param flushPeriodNs how often each candidate table is flushed
 * @param reportPeriodNs how often nodes are provisioned to report
 */
public record SubnetPlan(
        int subnet,
        SuperframeRow common,
        int commonSlots,
        SuperframeRow dedicated,
        Map<String, FixedSlots> fixedSlots,
        LongFunction<Key> joinKeys,
        long flushPeriodNs,
        long reportPeriodNs) {

    private static final int JOIN_TIMEOUT_CYCLES = 200;

    /** The only two slots in which a router talks with the nodes that have their time from it. */
    public record FixedSlots(int transmit, int receive) {}

    public long cycleNs() {
        return common.cycleNs();
    }

    /** An upper bound on what a backbone router can be scheduled to take. */
    public double packetsPerSecondOfOneRouter() {
        return (dedicated.slots() - commonSlots) / Demand.HEADROOM * Tai.SECOND_NS / cycleNs();
    }

    /** A join may take 2^n seconds. */
    int joinTimeoutExponent() {
        return Long.SIZE - Long.numberOfLeadingZeros(JOIN_TIMEOUT_CYCLES * cycleNs() / Tai.SECOND_NS);
    }

    long joinTimeoutNs() {
        return Tai.SECOND_NS << joinTimeoutExponent();
    }
}
