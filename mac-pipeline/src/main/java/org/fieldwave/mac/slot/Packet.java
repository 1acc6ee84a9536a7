package org.fieldwave.mac.slot;

import org.agrona.DirectBuffer;
import org.agrona.MutableDirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/** A payload that waits for a link. Packets belong to their {@link PacketQueue}, and are reused. */
public final class Packet {
    private final UnsafeBuffer octets;
    private int length;
    private int priority;
    private long nextHop;
    private int route;
    private long expiryAsn;
    private int maxAttempts;
    private int attempts;

    Packet(UnsafeBuffer octets) {
        this.octets = octets;
    }

    void fill(int priority, DirectBuffer source, int offset, int length) {
        octets.putBytes(0, source, offset, length);
        this.length = length;
        this.priority = priority;
        nextHop = 0;
        route = 0;
        expiryAsn = Long.MAX_VALUE;
        maxAttempts = Integer.MAX_VALUE;
        attempts = 0;
    }

    /** Says where the packet is going. Both numbers mean what the protocol wants: an address and a graph, say. */
    public Packet to(long nextHop, int route) {
        this.nextHop = nextHop;
        this.route = route;
        return this;
    }

    /** Gives the packet up after this slot. */
    public Packet expireAfter(long asn) {
        expiryAsn = asn;
        return this;
    }

    /** Gives the packet up after this many failures. */
    public Packet limitAttempts(int count) {
        maxAttempts = count;
        return this;
    }

    public MutableDirectBuffer octets() {
        return octets;
    }

    public int length() {
        return length;
    }

    /** Higher goes first. */
    public int priority() {
        return priority;
    }

    public long nextHop() {
        return nextHop;
    }

    public int route() {
        return route;
    }

    /** How often the packet has failed so far. */
    public int attempts() {
        return attempts;
    }

    void countFailure() {
        attempts++;
    }

    boolean isSpent(long asn) {
        return asn > expiryAsn || attempts >= maxAttempts;
    }
}
