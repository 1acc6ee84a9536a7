package org.fieldwave.mac.wirelesshart.link;

import java.util.BitSet;
import java.util.Collection;

/**
 * The channels in use. A link's channel is the one at (ASN + offset) modulo their number, in rising order.
 *
 * @param bits bit n stands for channel 11 + n
 */
public record ChannelMap(int bits) {
    /** Channel 26 is not allowed. */
    public static final int BIT_COUNT = 15;

    public static final int LOWEST_CHANNEL = 11;
    public static final ChannelMap ALL = new ChannelMap((1 << BIT_COUNT) - 1);

    public static ChannelMap of(Collection<Integer> channels) {
        return new ChannelMap(
                channels.stream().mapToInt(each -> 1 << (each - LOWEST_CHANNEL)).reduce(0, (a, b) -> a | b));
    }

    public boolean isValid() {
        return bits != 0 && (bits & ~ALL.bits) == 0;
    }

    public int size() {
        return Integer.bitCount(bits);
    }

    public int[] channels() {
        return BitSet.valueOf(new long[] {bits}).stream()
                .map(bit -> LOWEST_CHANNEL + bit)
                .toArray();
    }
}
