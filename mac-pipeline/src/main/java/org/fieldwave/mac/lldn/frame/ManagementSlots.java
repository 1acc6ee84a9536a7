package org.fieldwave.mac.lldn.frame;

import org.fieldwave.mac.node.Transceiver;

/**
 * The downlink and the uplink management slot (5.3). Times count from the end of the beacon, so that a device finds them
 * before it is configured.
 *
 * @param turnaroundNs what every node is given to go from receiving to sending, or back
 */
public record ManagementSlots(long turnaroundNs) {
    /** Of every mode but online. */
    public static final long SETUP_BEACON_NS = Transceiver.durationNs(4);

    private static final int CONFIGURATION_REQUEST_OCTETS = 31;
    private static final int CONFIGURATION_RESPONSE_OCTETS = 21;
    private static final int UPLINK_BACKOFF_PERIODS = 3;

    public long downlinkNs() {
        return turnaroundNs;
    }

    public long uplinkNs() {
        return downlinkNs() + Transceiver.durationNs(CONFIGURATION_REQUEST_OCTETS) + turnaroundNs;
    }

    public long endNs() {
        return uplinkNs()
                + UPLINK_BACKOFF_PERIODS * Transceiver.BACKOFF_PERIOD_NS
                + Transceiver.durationNs(CONFIGURATION_RESPONSE_OCTETS);
    }

    /** The length of a superframe that has no other slots: that of every mode but online. */
    public long setupSuperframeNs() {
        return SETUP_BEACON_NS + endNs() + turnaroundNs;
    }
}
