package org.fieldwave.mac.slot;

import java.util.random.RandomGenerator;

/** Binary exponential back-off, counted in shared links. */
public final class Backoff {
    private static final int DEFAULT_MAX_EXPONENT = 4;

    private final RandomGenerator random;
    private int maxExponent = DEFAULT_MAX_EXPONENT;
    private int exponent;
    private int linksToSkip;

    public Backoff(RandomGenerator random) {
        this.random = random;
    }

    public int maxExponent() {
        return maxExponent;
    }

    public void setMaxExponent(int maxExponent) {
        this.maxExponent = maxExponent;
    }

    /** Tells whether this shared link must be left to others, and counts it. */
    public boolean defers() {
        if (linksToSkip == 0) {
            return false;
        }
        linksToSkip--;
        return true;
    }

    /** A frame that wanted no answer, or came too late, says nothing of the others on the link. */
    void after(Attempt attempt) {
        switch (attempt) {
            case ACKNOWLEDGED -> reset();
            case REFUSED, UNANSWERED, CHANNEL_BUSY -> onFailure();
            case SENT, LATE -> {}
        }
    }

    public void onFailure() {
        exponent = Math.min(exponent + 1, maxExponent);
        linksToSkip = random.nextInt(1 << exponent);
    }

    public void reset() {
        exponent = 0;
        linksToSkip = 0;
    }
}
