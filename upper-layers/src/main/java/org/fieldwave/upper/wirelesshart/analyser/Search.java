package org.fieldwave.upper.wirelesshart.analyser;

import java.util.OptionalLong;
import java.util.function.LongPredicate;

/**
 * Finds a number of which only the low octet is sent, such as an ASN or a nonce counter, by trying the MIC. Each frame
 * adds to an allowance that the tries use up, so that wrong keys or forged frames cannot slow the analyser down.
 */
final class Search {
    static final int STEP = 256;

    /** Three hours of slots. A forged MIC then passes once in a million frames. */
    private static final int MOST_TRIES = 4096;

    private static final int TRIES_PER_FRAME = 32;
    private static final int MOST_SAVED = 64 * MOST_TRIES;
    /** A search takes at most this share of the allowance, so that hopeless ones leave some for the others. */
    private static final int SHARE = 8;

    private int allowance = MOST_SAVED;

    void onFrame() {
        allowance = Math.min(allowance + TRIES_PER_FRAME, MOST_SAVED);
    }

    /** The least number from {@code first} on that ends in this octet. */
    static long next(long first, int lowOctet) {
        return first + Math.floorMod(lowOctet - first, STEP);
    }

    OptionalLong from(long first, int lowOctet, LongPredicate micHolds) {
        long candidate = next(Math.max(first, 0), lowOctet);
        for (int left = Math.min(MOST_TRIES, allowance / SHARE); left > 0; left--, candidate += STEP) {
            allowance--;
            if (micHolds.test(candidate)) {
                return OptionalLong.of(candidate);
            }
        }
        return OptionalLong.empty();
    }
}
