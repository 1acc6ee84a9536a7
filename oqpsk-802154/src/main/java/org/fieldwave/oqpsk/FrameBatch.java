package org.fieldwave.oqpsk;

import java.util.Arrays;
import org.fieldwave.dsp.Frame;

/** The frames that ended on one channel during one block. */
final class FrameBatch {
    private final Frame[] frames;
    private int size;

    /** No later batch of this channel holds a frame that starts before this input sample. */
    long settledSample;

    FrameBatch(int capacity) {
        frames = new Frame[capacity];
        Arrays.setAll(frames, _ -> new Frame(OqpskPhy.MAX_PSDU_OCTETS));
    }

    void clear() {
        size = 0;
    }

    Frame add() {
        return frames[size++];
    }

    int size() {
        return size;
    }

    Frame get(int index) {
        return frames[index];
    }
}
