package org.fieldwave.mac.wiapa.link;

/** Judges an active period's channel by the tries that fail on it (8.3.6): a jammed one soon, a poor one in time. */
final class ChannelQuality {
    private static final int FEW_TRIES = 15;
    private static final int JAMMED_FAILURES = 14;
    private static final int MANY_TRIES = 40;

    /** The next channel may be no better, so each move from a poor one takes so many more failures than the last. */
    private static final int GROWING_PATIENCE = 4;

    private int poorFailures = MANY_TRIES / 2;

    /** A bit for each try, the latest lowest. */
    private long failures;

    /** Takes note of a try, and tells whether the channel should now be left. */
    boolean provesBad(boolean succeeded) {
        failures = failures << 1 | (succeeded ? 0 : 1);
        if (amongLast(FEW_TRIES) >= JAMMED_FAILURES) {
            return true;
        }
        boolean poor = amongLast(MANY_TRIES) >= poorFailures;
        poorFailures += poor ? GROWING_PATIENCE : 0;
        return poor;
    }

    /** For a new channel. */
    void forget() {
        failures = 0;
    }

    private int amongLast(int tries) {
        return Long.bitCount(failures & ((1L << tries) - 1));
    }
}
