package org.fieldwave.mac.isa100.table;

import java.util.Arrays;
import java.util.Collection;

/** The five predefined sequences of channels. */
public final class HopPattern {
    public static final int FIRST_CHANNEL = 11;

    /** In a channel map, bit n stands for channel 11 + n. */
    public static final int ALL_CHANNELS = 0xFFFF;

    public static final int COUNT = 5;

    /** The pattern that goes from 11 to 26. */
    public static final int RISING = 5;

    private static final int[][] PATTERNS = {
        {19, 12, 20, 24, 16, 23, 18, 25, 14, 21, 11, 15, 22, 17, 13, 26},
        {26, 13, 17, 22, 15, 11, 21, 14, 25, 18, 23, 16, 24, 20, 12, 19},
        {15, 20, 25},
        {25, 20, 15},
        {11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26}
    };

    private HopPattern() {}

    /** The channels of pattern 1 to 5 that the map allows; none for any other pattern. */
    public static int[] channels(int pattern, int channelMap) {
        return pattern < 1 || pattern > COUNT
                ? new int[0]
                : Arrays.stream(PATTERNS[pattern - 1])
                        .filter(channel -> (channelMap & bit(channel)) != 0)
                        .toArray();
    }

    /** In rising order. */
    public static int[] channelsOf(int channelMap) {
        return channels(RISING, channelMap);
    }

    public static int mapOf(Collection<Integer> channels) {
        return channels.stream().mapToInt(HopPattern::bit).reduce(0, (map, bit) -> map | bit);
    }

    private static int bit(int channel) {
        return 1 << (channel - FIRST_CHANNEL);
    }
}
