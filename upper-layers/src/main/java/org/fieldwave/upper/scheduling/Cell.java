package org.fieldwave.upper.scheduling;

/**
 * One slot on one channel offset, in every cycle of {@code period} slots from ASN 0.
 *
 * @param sender a node, or {@link #ANYONE} where the receiver listens to all comers
 * @param receiver a node, or {@link #ANYONE} for a broadcast
 */
public record Cell(int period, int slot, int channelOffset, int sender, int receiver) {
    public static final int ANYONE = -1;

    public boolean involves(int node) {
        return node != ANYONE && (sender == node || receiver == node);
    }
}
