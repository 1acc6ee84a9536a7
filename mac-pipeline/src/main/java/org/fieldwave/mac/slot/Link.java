package org.fieldwave.mac.slot;

/**
 * A chance to communicate, once in each cycle of a superframe.
 *
 * @param neighbor the short address at the other end, or the protocol's broadcast address
 * @param options a sum of {@link #TRANSMIT}, {@link #RECEIVE} and {@link #SHARED}
 * @param type the protocol's own code for what the link is for
 */
public record Link(int superframeId, int slot, int channelOffset, int neighbor, int options, int type) {
    public static final int TRANSMIT = 1;
    public static final int RECEIVE = 2;

    /** Others may transmit here too, so a failure leads to back-off. */
    public static final int SHARED = 4;

    public boolean transmits() {
        return (options & TRANSMIT) != 0;
    }

    public boolean receives() {
        return (options & RECEIVE) != 0;
    }

    public boolean isShared() {
        return (options & SHARED) != 0;
    }
}
