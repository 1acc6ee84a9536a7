package org.fieldwave.dsp;

import java.io.Closeable;
import java.io.IOException;

/** A file, radio or simulated medium that takes samples. Full scale is 1.0. */
public interface SampleSink extends Closeable {
    StreamInfo info();

    /** Appends the first {@code count} samples. A sink of real samples ignores {@code q}. */
    void write(float[] i, float[] q, int count) throws IOException;
}
