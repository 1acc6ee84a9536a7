package org.fieldwave.dsp.ring;

import com.lmax.disruptor.RingBuffer;
import java.io.IOException;
import java.util.concurrent.atomic.AtomicBoolean;
import org.agrona.concurrent.UnsafeBuffer;
import org.fieldwave.dsp.SampleBlock;
import org.fieldwave.dsp.SampleSource;

/** The ring's one producer: reads the source into free slots, finds gaps, and closes the stream with a last block. */
final class Feeder {
    private final RingBuffer<SampleBlock> ring;
    private final SampleSource source;
    private final UnsafeBuffer tail;
    private final Stopwatch stopwatch;
    private final AtomicBoolean claimed = new AtomicBoolean();
    private volatile boolean stopping;
    private volatile long lastSequence = Long.MAX_VALUE;

    private boolean gapPending;
    private long nextSample;
    private long samples;
    private long gaps;
    private long lostSamples;

    Feeder(RingBuffer<SampleBlock> ring, SampleSource source, int historySamples, Probe probe) {
        stopwatch = new Stopwatch(probe);
        this.ring = ring;
        this.source = source;
        tail = new UnsafeBuffer(new byte[historySamples * source.info().format().bytesPerSample()]);
    }

    /** Reads once, if a slot is free and no other worker is here. */
    boolean tryStep() throws IOException {
        if (claimed.get() || !claimed.compareAndSet(false, true)) {
            return false;
        }
        boolean ready = !hasEnded() && ring.hasAvailableCapacity(1);
        if (ready) {
            read();
        }
        claimed.setRelease(false);
        return ready;
    }

    /** Whether the next block is one that this worker's turn in a striped stage falls on. */
    boolean isTurnOf(int worker, int workers) {
        return (ring.getCursor() + 1) % workers == worker;
    }

    private void read() throws IOException {
        long sequence = ring.getCursor() + 1;
        SampleBlock block = ring.get(sequence);
        block.reset();
        stopwatch.startBlock(0);
        if (stopping || !source.read(block)) {
            block.reset();
            block.filled(nextSample, 0);
            block.markLast();
            lastSequence = sequence;
        } else if (block.count() == 0) {
            gapPending |= block.followsGap();
            return;
        } else {
            account(block);
        }
        block.exchangeHistory(tail);
        stopwatch.endBlock("read", block.firstSample());
        ring.publish(ring.next());
    }

    private void account(SampleBlock block) {
        if (samples == 0) {
            block.markGap();
        } else if (gapPending || block.followsGap() || block.firstSample() != nextSample) {
            block.markGap();
            gaps++;
            lostSamples += Math.max(0, block.firstSample() - nextSample);
        }
        gapPending = false;
        samples += block.count();
        nextSample = block.endSample();
    }

    void stop() {
        stopping = true;
    }

    boolean hasEnded() {
        return lastSequence != Long.MAX_VALUE;
    }

    /** The sequence of the last block, or the largest long until the stream has ended. */
    long lastSequence() {
        return lastSequence;
    }

    Stopwatch stopwatch() {
        return stopwatch;
    }

    long samples() {
        return samples;
    }

    long gaps() {
        return gaps;
    }

    long lostSamples() {
        return lostSamples;
    }
}
