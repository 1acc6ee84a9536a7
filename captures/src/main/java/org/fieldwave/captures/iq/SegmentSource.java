package org.fieldwave.captures.iq;

import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import org.fieldwave.captures.io.ByteStream;
import org.fieldwave.captures.io.Failures;
import org.fieldwave.dsp.SampleBlock;
import org.fieldwave.dsp.SampleSource;
import org.fieldwave.dsp.StreamInfo;

/** Reads a range of samples straight into the blocks' memory. Only interleaved channels pass through a buffer. */
final class SegmentSource implements SampleSource {
    private static final int INTERLEAVED_BYTES = 1 << 18;

    private final SampleMap map;
    private final int channel;
    private final StreamInfo info;
    private final int sampleBytes;
    private final ByteStream in;
    private final ByteBuffer interleaved;
    private final MemorySegment interleavedMemory;
    private long nextSample;
    private long endSample;
    private boolean closed;

    SegmentSource(SampleMap map, int channel, StreamInfo info, long firstSample, long endSample) {
        this.map = map;
        this.channel = channel;
        this.info = info;
        this.endSample = endSample;
        nextSample = firstSample;
        sampleBytes = info.format().bytesPerSample();
        interleaved = ByteBuffer.allocate(map.strideBytes() > sampleBytes ? INTERLEAVED_BYTES : 0);
        interleavedMemory = MemorySegment.ofBuffer(interleaved);
        try {
            in = map.source().openAt(map.offsetOf(firstSample));
        } catch (IOException e) {
            throw Failures.unreadable(map.name(), e);
        }
    }

    @Override
    public StreamInfo info() {
        return info;
    }

    @Override
    public boolean read(SampleBlock block) {
        long first = nextSample;
        int count = 0;
        try {
            while (count < block.capacity() && nextSample < endSample) {
                count += readRun(block, count);
            }
        } catch (IOException e) {
            throw Failures.unreadable(map.name(), e);
        }
        if (count > 0) {
            block.filled(first, count);
        }
        return count > 0;
    }

    @Override
    public void close() throws IOException {
        if (!closed) {
            closed = true;
            endSample = nextSample;
            map.source().release(in);
        }
    }

    private int readRun(SampleBlock block, int at) throws IOException {
        int stride = map.strideBytes();
        int wanted = (int) Math.min(block.capacity() - at, Math.min(endSample, map.runEnd(nextSample)) - nextSample);
        in.skip(map.offsetOf(nextSample) - in.position());
        int bytes;
        if (stride == sampleBytes) {
            bytes = in.fill(block.spaceBytes().limit((at + wanted) * stride).position(at * stride));
        } else {
            wanted = Math.min(wanted, INTERLEAVED_BYTES / stride);
            bytes = in.fill(interleaved.clear().limit(wanted * stride));
            pickChannel(block.space(), at, bytes / stride);
        }
        int count = bytes / stride;
        nextSample += count;
        if (count < wanted) {
            endSample = nextSample;
            if (bytes % stride != 0 || in.wasCutOff() || map.sampleCount() != Long.MAX_VALUE) {
                map.warnCutOff(nextSample);
            }
        }
        return count;
    }

    private void pickChannel(MemorySegment into, int at, int count) {
        for (long n = 0; n < count; n++) {
            long from = n * map.strideBytes() + (long) channel * sampleBytes;
            MemorySegment.copy(interleavedMemory, from, into, (at + n) * sampleBytes, sampleBytes);
        }
    }
}
