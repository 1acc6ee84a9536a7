package org.fieldwave.mac.slot;

/** The rule that gives a link its channel. */
@FunctionalInterface
public interface Hopping {
    int channel(long asn, int channelOffset);

    /** One step through the channels in each slot. */
    static Hopping slotted(int... channels) {
        return pattern(channels, 0, 1);
    }

    /** One step through the channels every {@code slotsPerHop} slots, counted from slot {@code birth}. */
    static Hopping pattern(int[] channels, long birth, int slotsPerHop) {
        int[] pattern = channels.clone();
        return (asn, offset) ->
                pattern[Math.floorMod(Math.floorDiv(asn - birth, slotsPerHop) + offset, pattern.length)];
    }
}
