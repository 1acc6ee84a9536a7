package org.fieldwave.dsp.ring;

import org.agrona.concurrent.UnsafeBuffer;
import org.fieldwave.dsp.SampleBlock;
import org.fieldwave.dsp.SampleFormat;
import org.fieldwave.dsp.kernel.SampleEncoder;

/**
 * Runs a chain on the caller's thread, on samples that the caller pushes. It serves those who own the time, as a
 * simulator does, where a {@link Pipeline} would pull. Results come out during the call that completes them.
 */
public final class PushedChain {
    private final Handler[] handlers;
    private final SampleBlock block;
    private final SampleEncoder encoder;
    private final UnsafeBuffer tail;
    private final Stopwatch stopwatch = new Stopwatch();
    private long nextSample;
    private boolean begun;

    /** The chain must have been made for this format and for one thread. */
    public PushedChain(SampleFormat format, Chain chain) {
        if (chain.layout().threads() != 1) {
            throw new IllegalArgumentException("a pushed chain runs on one thread");
        }
        handlers =
                chain.stages().stream().flatMap(stage -> stage.lanes().stream()).toArray(Handler[]::new);
        block = new SampleBlock(
                0, format, chain.historySamples(), chain.layout().blockSamples());
        encoder = new SampleEncoder(format);
        tail = new UnsafeBuffer(new byte[chain.historySamples() * format.bytesPerSample()]);
    }

    /** Takes any number of samples; real ones ignore {@code q}. A jump in {@code firstSample} is a gap. */
    public void push(long firstSample, float[] i, float[] q, int count) {
        for (int at = 0; at < count; at += block.capacity()) {
            block.reset();
            block.filled(firstSample + at, Math.min(block.capacity(), count - at));
            encoder.encode(i, q, at, block.count(), block.space(), 0);
            if (!begun || block.firstSample() != nextSample) {
                block.markGap();
            }
            run();
        }
    }

    /** Ends the stream, so that the stages flush. */
    public void finish() {
        block.reset();
        block.filled(nextSample, 0);
        block.markLast();
        run();
    }

    private void run() {
        begun = true;
        nextSample = block.endSample();
        block.exchangeHistory(tail);
        for (Handler handler : handlers) {
            handler.onBlock(block, stopwatch);
        }
    }
}
