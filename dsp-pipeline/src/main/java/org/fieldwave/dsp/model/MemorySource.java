package org.fieldwave.dsp.model;

import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import org.fieldwave.dsp.SampleBlock;
import org.fieldwave.dsp.SampleSource;
import org.fieldwave.dsp.StreamInfo;
import org.fieldwave.dsp.kernel.SampleEncoder;

/** Samples held in memory, played once or several times over. */
public final class MemorySource implements SampleSource {
    private static final int LOAD_BLOCK_SAMPLES = 1 << 16;

    private final StreamInfo info;
    private final MemorySegment samples;
    private final long endSample;
    private long nextSample;

    /** Plays samples stored in the stream's format. */
    public MemorySource(StreamInfo info, MemorySegment samples) {
        this(info, samples, 0, samples.byteSize() / info.format().bytesPerSample());
    }

    private MemorySource(StreamInfo info, MemorySegment samples, long firstSample, long endSample) {
        this.info = info;
        this.samples = samples;
        this.nextSample = firstSample;
        this.endSample = endSample;
    }

    /** Stores the floats in the stream's format, with its rounding and clipping. */
    public static MemorySource of(StreamInfo info, float[] i, float[] q) {
        MemorySegment samples = MemorySegment.ofArray(
                new byte[Math.multiplyExact(i.length, info.format().bytesPerSample())]);
        new SampleEncoder(info.format()).encode(i, q, 0, i.length, samples, 0);
        return new MemorySource(info, samples);
    }

    /** Reads a source to its end, or up to so many samples. */
    public static MemorySource load(SampleSource source, int maxSamples) throws IOException {
        long sampleBytes = source.info().format().bytesPerSample();
        MemorySegment samples = Arena.ofAuto().allocate(maxSamples * sampleBytes);
        SampleBlock block = new SampleBlock(0, source.info().format(), 0, LOAD_BLOCK_SAMPLES);
        long loaded = 0;
        for (; loaded < maxSamples && source.read(block); block.reset()) {
            long count = Math.min(block.count(), maxSamples - loaded);
            MemorySegment.copy(block.space(), 0, samples, loaded * sampleBytes, count * sampleBytes);
            loaded += count;
        }
        return new MemorySource(source.info(), samples.asSlice(0, loaded * sampleBytes));
    }

    /** A new source of this range. Past the end of the memory, the samples repeat. */
    public MemorySource range(long firstSample, long endSample) {
        return new MemorySource(info, samples, firstSample, endSample);
    }

    /** How many samples the memory holds. */
    public long length() {
        return samples.byteSize() / info.format().bytesPerSample();
    }

    @Override
    public StreamInfo info() {
        return info;
    }

    @Override
    public boolean read(SampleBlock block) {
        if (nextSample >= endSample) {
            return false;
        }
        long at = nextSample % length();
        int count = (int) Math.min(block.capacity(), Math.min(length() - at, endSample - nextSample));
        long sampleBytes = info.format().bytesPerSample();
        MemorySegment.copy(samples, at * sampleBytes, block.space(), 0, count * sampleBytes);
        block.filled(nextSample, count);
        nextSample += count;
        return true;
    }

    @Override
    public void close() {}
}
