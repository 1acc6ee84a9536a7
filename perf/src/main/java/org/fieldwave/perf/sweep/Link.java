package org.fieldwave.perf.sweep;

import java.io.IOException;
import java.util.OptionalDouble;

/** A transmitter, a channel and a receiver, whose losses a {@link Sweep} counts. */
public interface Link {
    /** What was counted in one batch. {@code wrong} passed their check but were never sent. */
    record Tally(long sent, long lost, long wrong) {
        public static final Tally NONE = new Tally(0, 0, 0);

        public Tally plus(Tally other) {
            return new Tally(sent + other.sent, lost + other.lost, wrong + other.wrong);
        }

        public double errorRate() {
            return (double) lost / sent;
        }
    }

    /** The ratio that is swept, as people write it, such as "Eb/N0". */
    String ratioName();

    /** What is sent, in the plural, such as "frames". */
    String unitName();

    /** How many to send in one batch, which is held in memory. */
    int batchSize();

    /** Sends {@code count}, or the next number that is possible. Several threads call this at once. */
    Tally send(double ratioDb, int count, long seed) throws IOException;

    /** The share that an ideal receiver would lose, if it is known. */
    OptionalDouble idealErrorRate(double ratioDb);
}
