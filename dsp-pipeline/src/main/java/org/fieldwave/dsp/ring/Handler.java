package org.fieldwave.dsp.ring;

import org.fieldwave.dsp.SampleBlock;

/** One lane of a {@link Stage}. It is never called by two threads at once, and sees its blocks in order. */
@FunctionalInterface
public interface Handler {
    /** Works on one block, and calls {@link Stopwatch#lap} after each step that should be counted by name. */
    void onBlock(SampleBlock block, Stopwatch stopwatch);
}
