package org.fieldwave.runtime.transmit;

import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import org.fieldwave.dsp.SampleSink;
import org.fieldwave.dsp.StreamInfo;

/** Frames that have been checked and planned, as samples that are made while they are taken. It is played once. */
public interface Transmission extends Closeable {
    int BLOCK_SAMPLES = 1 << 14;

    StreamInfo info();

    long sampleCount();

    /** What the plan holds and what it changed, a sentence each, for a person. */
    List<String> notes();

    /** What it holds, under the names of decode's summary, such as {@code frames} and {@code frames_bad}. */
    default Map<String, Long> counts() {
        return Map.of();
    }

    /** Fills the arrays with the next samples, and returns how many: 0 at the end. */
    int render(float[] i, float[] q) throws IOException;

    /** Writes all samples, or those up to the block in which {@code stopped} turns true. The sink stays open. */
    default void writeTo(SampleSink sink, BooleanSupplier stopped) throws IOException {
        float[] i = new float[BLOCK_SAMPLES];
        float[] q = new float[BLOCK_SAMPLES];
        for (int count = render(i, q); count > 0 && !stopped.getAsBoolean(); count = render(i, q)) {
            sink.write(i, q, count);
        }
    }
}
