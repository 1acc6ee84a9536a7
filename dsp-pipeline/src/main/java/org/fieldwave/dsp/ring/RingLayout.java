package org.fieldwave.dsp.ring;

/**
 * The size of a ring and of the team that works on it.
 *
 * @param slots a power of two
 * @param blockSamples the most new samples in a block
 */
public record RingLayout(int threads, int slots, int blockSamples) {
    public RingLayout {
        if (threads < 1 || Integer.bitCount(slots) != 1 || blockSamples < 1) {
            throw new IllegalArgumentException(
                    "no ring has " + threads + " threads and " + slots + " slots of " + blockSamples + " samples");
        }
    }

    /** One thread reuses one slot, which stays in its cache; a team needs enough slots that nobody waits. */
    public static RingLayout of(int threads, int blockSamples) {
        int slots = threads == 1 ? 1 : Math.min(32, Integer.highestOneBit(8 * threads - 1));
        return new RingLayout(threads, slots, blockSamples);
    }
}
