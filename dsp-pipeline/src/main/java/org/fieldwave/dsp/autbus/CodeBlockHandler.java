package org.fieldwave.dsp.autbus;

/**
 * Takes what the AUTBUS modem receives, on one thread at a time. A frame is handed over whole, once the next frame's
 * synchronization signal is due: its start, its blocks by symbol, band and index, and its end.
 */
@FunctionalInterface
public interface CodeBlockHandler {
    /**
     * A synchronization signal was found.
     *
     * @param startNs when it began to arrive, on the receiver's clock
     * @param clockPpm how much faster the bus's clock runs than the receiver's
     */
    default void onFrameStart(long frame, TransmitMode mode, double startNs, double clockPpm) {}

    /** The block is valid only during the call. Blocks that fail their CRC come too, so that a loss is known. */
    void onBlock(CodeBlock block);

    default void onFrameEnd(long frame) {}

    /** No more will come, so whatever is held back should be let go. */
    default void onStreamEnd() {}
}
