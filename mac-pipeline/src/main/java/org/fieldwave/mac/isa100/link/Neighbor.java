package org.fieldwave.mac.isa100.link;

import org.fieldwave.mac.isa100.frame.Ack;

/** What a node knows of another that it exchanges frames with. */
final class Neighbor {
    /** After this many failures in a row, packets no longer wait for it. */
    private static final int DOUBTFUL_FAILURES = 3;

    /** With one try in five failing, this comes by chance once in ten million. */
    private static final int LOST_FAILURES = 10;

    final int address;
    long eui64;
    boolean clockSource;

    /** Whether some transmit link, other than the common ones, leads to it. */
    boolean linked;

    /** Whether its last answer was that it doubts its own clock. */
    private boolean stale;

    long nextEui64RequestNs = Long.MIN_VALUE;
    private int failures;

    Neighbor(int address) {
        this.address = address;
    }

    boolean isDoubtful() {
        return failures >= DOUBTFUL_FAILURES;
    }

    boolean givesTime() {
        return clockSource && !stale && failures < LOST_FAILURES;
    }

    void onAnswer(Ack.Kind kind) {
        failures = 0;
        stale = kind == Ack.Kind.CLOCK_STALE;
    }

    /** Tells whether it is time to say that it is lost. */
    boolean onFailure() {
        return ++failures % LOST_FAILURES == 0;
    }
}
