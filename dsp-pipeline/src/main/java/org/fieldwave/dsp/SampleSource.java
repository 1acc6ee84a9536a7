package org.fieldwave.dsp;

import java.io.Closeable;
import java.io.IOException;

/** A file, radio or simulated medium that yields samples in its own format. One thread reads at a time. */
public interface SampleSource extends Closeable {
    StreamInfo info();

    /**
     * Writes up to {@link SampleBlock#capacity()} samples into {@link SampleBlock#space()} and calls {@link
     * SampleBlock#filled}. A read may be short or empty. Lost samples show as a jump in the sample index, or, where
     * their number is unknown, by {@link SampleBlock#markGap()}. Allocates nothing.
     *
     * @return false, with nothing written, once the stream has ended
     */
    boolean read(SampleBlock block) throws IOException;

    /** Whether {@link #read} waits for a clock, as a radio does. Such a source gets a thread of its own. */
    default boolean isLive() {
        return false;
    }
}
