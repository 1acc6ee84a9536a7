package org.fieldwave.mac.slot;

/**
 * A node's estimate of network time. Corrections step it at once. Their sum also teaches it its crystal's rate, so that
 * it stays in step through long silences.
 */
public final class NetworkClock {
    /** Over shorter times, the jitter of time stamps would pass for drift. */
    private static final long FIRST_LESSON_NS = 2_000_000_000L;

    /** Each lesson is twice as long as the last, and so twice as exact, up to this. */
    private static final long LONGEST_LESSON_NS = 64_000_000_000L;

    /** After the first lesson. Below 1, so that errors die away down a chain of clocks rather than grow. */
    private static final double GAIN = 0.5;

    private static final double MAX_RATE_ERROR = 250e-6;

    private long anchorLocalNs;
    private long anchorNetworkNs;
    private double rateError;
    private long learningSinceNs;
    private long lessonNs = FIRST_LESSON_NS;
    private long correctedNs;

    /** Declares the network time at a local time, and forgets what was learned. */
    public void set(long localNs, long networkNs) {
        anchorLocalNs = localNs;
        anchorNetworkNs = networkNs;
        rateError = 0;
        lessonNs = FIRST_LESSON_NS;
        learningSinceNs = localNs;
        correctedNs = 0;
    }

    /** Moves network time on by {@code aheadNs}: how far the time source was found to be ahead of this clock. */
    public void correct(long localNs, long aheadNs) {
        anchorNetworkNs = networkNs(localNs) + aheadNs;
        anchorLocalNs = localNs;
        correctedNs += aheadNs;
        long elapsedNs = localNs - learningSinceNs;
        if (elapsedNs >= lessonNs) {
            double gain = lessonNs == FIRST_LESSON_NS ? 1 : GAIN;
            lessonNs = Math.min(2 * lessonNs, LONGEST_LESSON_NS);
            rateError = Math.clamp(rateError + gain * correctedNs / elapsedNs, -MAX_RATE_ERROR, MAX_RATE_ERROR);
            learningSinceNs = localNs;
            correctedNs = 0;
        }
    }

    public long networkNs(long localNs) {
        long elapsedNs = localNs - anchorLocalNs;
        return anchorNetworkNs + elapsedNs + Math.round(elapsedNs * rateError);
    }

    public long localNs(long networkNs) {
        long elapsedNs = networkNs - anchorNetworkNs;
        return anchorLocalNs + elapsedNs - Math.round(elapsedNs * rateError / (1 + rateError));
    }
}
