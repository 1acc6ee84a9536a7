package org.fieldwave.dsp;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/**
 * One slot of the ring: consecutive samples, off-heap, in the source's format.
 *
 * <pre>
 * | history: the samples just before | new samples: count() of capacity() | slack for whole-vector loads |
 * </pre>
 *
 * <p>The history lets a filter work on any block without state, and so on any thread. It is silence at the
 * start of a stream and after a gap.
 */
public final class SampleBlock {
    private static final int ALIGNMENT_BYTES = 64;
    private static final int SLACK_BYTES = 256;

    private final int slot;
    private final int bytesPerSample;
    private final byte silence;
    private final int historySamples;
    private final int capacity;
    private final MemorySegment memory;
    private final UnsafeBuffer buffer;
    private final MemorySegment space;
    private final ByteBuffer spaceBytes;

    private long firstSample;
    private int count;
    private boolean gap;
    private boolean last;
    private boolean overlap;

    public SampleBlock(int slot, SampleFormat format, int historySamples, int capacity) {
        this.slot = slot;
        this.historySamples = historySamples;
        this.capacity = capacity;
        bytesPerSample = format.bytesPerSample();
        silence = (byte) (format.type().isUnsigned() ? 0x80 : 0);
        int historyBytes = historySamples * bytesPerSample;
        int spaceSize = Math.multiplyExact(capacity, bytesPerSample);
        int lead = Math.floorMod(-historyBytes, ALIGNMENT_BYTES);
        memory = Arena.ofAuto()
                .allocate((long) lead + historyBytes + spaceSize + SLACK_BYTES, ALIGNMENT_BYTES)
                .asSlice(lead);
        buffer = new UnsafeBuffer(memory.asByteBuffer());
        space = memory.asSlice(historyBytes, spaceSize);
        spaceBytes = space.asByteBuffer();
    }

    /** This block's place in the ring. Stages keep what they make of a block in arrays indexed by it. */
    public int slot() {
        return slot;
    }

    public int capacity() {
        return capacity;
    }

    public int historySamples() {
        return historySamples;
    }

    /** Where a source writes the new samples. */
    public MemorySegment space() {
        return space;
    }

    /** {@link #space()} for channel I/O; position and limit are the caller's to set. */
    public ByteBuffer spaceBytes() {
        return spaceBytes;
    }

    /** The history, then the new samples. */
    public MemorySegment memory() {
        return memory;
    }

    /** The stream's index of the first new sample. */
    public long firstSample() {
        return firstSample;
    }

    public int count() {
        return count;
    }

    /** The index after the last new sample. */
    public long endSample() {
        return firstSample + count;
    }

    /** Whether this block does not continue the one before. True for a stream's first block. */
    public boolean followsGap() {
        return gap;
    }

    /** Whether this is the empty block that closes every stream, on which stages flush. */
    public boolean isLast() {
        return last;
    }

    /** Whether another chain reads these samples too, and is the one to count what is in them. */
    public boolean isOverlap() {
        return overlap;
    }

    /** Called by the source once it has written {@code count} samples. */
    public void filled(long firstSample, int count) {
        this.firstSample = firstSample;
        this.count = count;
    }

    /** Called by the source when samples are missing before this block. */
    public void markGap() {
        gap = true;
    }

    /** Called by the reader of a source once the source has ended. */
    public void markLast() {
        last = true;
    }

    public void markOverlap() {
        overlap = true;
    }

    /** Empties the block for the next read. */
    public void reset() {
        count = 0;
        gap = false;
        last = false;
        overlap = false;
    }

    /** Fills the history from {@code tail}, then leaves this block's own last samples there for the next one. */
    public void exchangeHistory(UnsafeBuffer tail) {
        int historyBytes = historySamples * bytesPerSample;
        if (gap) {
            buffer.setMemory(0, historyBytes, silence);
        } else {
            buffer.putBytes(0, tail, 0, historyBytes);
        }
        tail.putBytes(0, buffer, count * bytesPerSample, historyBytes);
    }
}
