package org.fieldwave.mac.autbus.link;

import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import org.fieldwave.mac.autbus.frame.Packer;
import org.jspecify.annotations.Nullable;

/**
 * Feeds the random-access channel (8.3.1.2.2). Requests collide, so each waits for its answer and then for a random time,
 * whose range doubles with each request.
 */
final class AccessRequests implements Packer.Source {
    private static final int FIRST_WINDOW_FRAMES = 8;
    private static final int MOST_DOUBLINGS = 6;

    private final RandomGenerator random;
    private final Supplier<byte[]> wording;
    private boolean waiting;
    private long dueFrame;
    private int requests;

    AccessRequests(RandomGenerator random, Supplier<byte[]> wording) {
        this.random = random;
        this.wording = wording;
    }

    /** Starts afresh, on a bus that has just been found. */
    void begin(long frame) {
        waiting = false;
        requests = 0;
        backOffFrom(frame);
    }

    boolean isDue(long frame) {
        return frame >= dueFrame;
    }

    int requests() {
        return requests;
    }

    /** Sends a request in the channel's next turn, and expects its answer by that frame. */
    void request(long answerFrame) {
        waiting = true;
        requests++;
        backOffFrom(answerFrame);
    }

    @Override
    public byte @Nullable [] next(long frame) {
        boolean send = waiting;
        waiting = false;
        return send ? wording.get() : null;
    }

    private void backOffFrom(long frame) {
        dueFrame = frame + random.nextInt(FIRST_WINDOW_FRAMES << Math.min(requests, MOST_DOUBLINGS));
    }
}
