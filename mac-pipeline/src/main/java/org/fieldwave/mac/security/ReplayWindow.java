package org.fieldwave.mac.security;

import java.util.BitSet;

/** Remembers which of a sender's latest counters were accepted, so that frames may come out of order but not twice. */
public final class ReplayWindow {
    public static final int DEFAULT_DEPTH = 32;

    private final int depth;
    /** A ring: the bit at {@code counter mod depth} is set if that counter may not be accepted. */
    private final BitSet used;

    private long highest;
    private long missed;

    public ReplayWindow(long first) {
        this(first, DEFAULT_DEPTH);
    }

    /** A window that accepts {@code first} and anything later. */
    public ReplayWindow(long first, int depth) {
        this.depth = depth;
        highest = first - 1;
        used = new BitSet(depth);
        used.set(0, depth);
    }

    /** The highest counter accepted; one less than the first if there was none. */
    public long highest() {
        return highest;
    }

    /** How many counters left the window without having come. */
    public long missed() {
        return missed;
    }

    /** The counter that ends in these bits. At least half of their range is taken to lie ahead. */
    public long expand(int lowBits, int bitCount) {
        long range = 1L << bitCount;
        long oldest = Math.max(highest - Math.min(depth, range / 2) + 1, 0);
        return oldest + Math.floorMod(lowBits - oldest, range);
    }

    public boolean isFresh(long counter) {
        long age = highest - counter;
        return age < 0 || (age < depth && !used.get(Math.floorMod(counter, depth)));
    }

    /** Records a counter and returns whether it was fresh. Call this only once the frame's MIC has held. */
    public boolean accept(long counter) {
        if (!isFresh(counter)) {
            return false;
        }
        long advance = counter - highest;
        for (int step = 1; step <= Math.min(advance, depth); step++) {
            int place = Math.floorMod(highest + step, depth);
            missed += used.get(place) ? 0 : 1;
            used.clear(place);
        }
        missed += Math.max(advance - depth, 0);
        highest = Math.max(highest, counter);
        used.set(Math.floorMod(counter, depth));
        return true;
    }
}
