package org.fieldwave.dsp.ring;

/**
 * The size of a ring and of the team that works on it.
 *
 * @param slots a power of two
 * @param blockSamples the most new samples in a block
 */
public record RingLayout(int threads, int slots, int blockSamples) {
    private static final double LIVE_SECONDS = 0.6;
    private static final int MOST_LIVE_SAMPLES = 1 << 25;
    private static final int MOST_LIVE_SLOTS = 256;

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

    /** A radio cannot wait, so its ring is deep enough to ride out a stage's pause of some tenths of a second. */
    public static RingLayout live(int threads, int blockSamples, double rateHz) {
        double samples = Math.min(LIVE_SECONDS * rateHz, MOST_LIVE_SAMPLES);
        int slots = Integer.highestOneBit(Math.clamp(Math.round(samples / blockSamples), 4, MOST_LIVE_SLOTS));
        return new RingLayout(threads, threads == 1 ? 1 : slots, blockSamples);
    }
}
