package org.fieldwave.dsp;

/** Takes a modem's frames, on one thread at a time. The frame is valid only during the call. */
@FunctionalInterface
public interface FrameHandler {
    void onFrame(Frame frame);

    /** Every frame that starts before {@code sample} has been handed over. Called once for each block. */
    default void onProgress(long sample) {}
}
