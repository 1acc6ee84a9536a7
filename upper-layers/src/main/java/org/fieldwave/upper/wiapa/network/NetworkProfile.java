package org.fieldwave.upper.wiapa.network;

import org.fieldwave.mac.wiapa.link.LinkProfile;
import org.fieldwave.upper.wiapa.packet.Npdu;

/**
 * What all devices of a network are told before they join.
 *
 * @param lifetimeNs after which a packet is discarded (9.3.4)
 * @param healthPeriodNs between health reports; a device that misses four is taken to have gone
 */
public record NetworkProfile(LinkProfile link, long lifetimeNs, long healthPeriodNs) {
    private static final int MISSED_REPORTS = 4;
    private static final int MAX_MULTIPLE = 128;

    public long lifetimeSlots() {
        return lifetimeNs / link.slotNs();
    }

    /** After so many slots of silence, a device is taken to have gone. */
    public long absenceSlots() {
        return MISSED_REPORTS * healthPeriodNs / link.slotNs();
    }

    /** The shortest period of a VCR: a superframe. */
    public long minPeriodMs() {
        return Math.ceilDiv(link.superframeNs(), 1_000_000);
    }

    /** A VCR has its slots once in so many superframes: at least once a period, and four times in a packet's life. */
    public int multipleFor(long periodMs) {
        long superframes = Math.min(periodMs * 1_000_000, lifetimeNs / 4) / link.superframeNs();
        return Integer.highestOneBit(Math.clamp(superframes, 1, MAX_MULTIPLE));
    }

    /** The longest application frame that needs no fragments. */
    public int maxApduOctets() {
        return link.maxPayloadOctets() - Npdu.HEADER_OCTETS;
    }
}
