package org.fieldwave.ofdm.sync;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import org.fieldwave.dsp.SampleBlock;
import org.fieldwave.dsp.SampleFormat;
import org.fieldwave.dsp.kernel.SampleDecoder;

/**
 * The latest samples of a stream, off-heap and in the stream's own format, so that a frame can be read whole wherever
 * the blocks' borders fell. Positions count the samples that were appended, and so pass over gaps. One thread appends
 * while others read what is older.
 */
public final class SampleHistory {
    private final MemorySegment memory;
    private final int capacity;
    private final long sampleBytes;
    private long end;

    public SampleHistory(SampleFormat format, int capacity) {
        this.capacity = capacity;
        sampleBytes = format.bytesPerSample();
        memory = Arena.ofAuto().allocate(capacity * sampleBytes, 64);
    }

    /** The position after the latest sample. For the appending thread only. */
    long end() {
        return end;
    }

    void append(SampleBlock block) {
        int at = (int) (end % capacity);
        int beforeWrap = Math.min(block.count(), capacity - at);
        MemorySegment.copy(block.space(), 0, memory, at * sampleBytes, beforeWrap * sampleBytes);
        MemorySegment.copy(
                block.space(), beforeWrap * sampleBytes, memory, 0, (block.count() - beforeWrap) * sampleBytes);
        end += block.count();
    }

    /** Decodes the samples from one position up to another into {@code i[at...]} and {@code q[at...]}. */
    void read(SampleDecoder decoder, long from, long to, float[] i, float[] q, int at) {
        int first = (int) (from % capacity);
        int count = (int) (to - from);
        int beforeWrap = Math.min(count, capacity - first);
        decoder.decode(memory, first, beforeWrap, i, q, at);
        if (beforeWrap < count) {
            decoder.decode(memory, 0, count - beforeWrap, i, q, at + beforeWrap);
        }
    }
}
