package org.fieldwave.dsp.ring;

import java.util.List;
import org.fieldwave.dsp.SampleBlock;
import org.fieldwave.dsp.SampleFormat;
import org.fieldwave.dsp.kernel.SampleEncoder;

/** Runs a chain on the caller's thread, on excerpts that the caller hands in. Each is taken to follow a gap. */
public final class InlineChain {
    private final SampleBlock block;
    private final SampleEncoder encoder;
    private final List<Handler> handlers;
    private final Stopwatch stopwatch = new Stopwatch();
    private long nextSample;

    /** The chain's layout must have one slot. */
    public InlineChain(SampleFormat format, Chain chain) {
        if (chain.layout().slots() != 1) {
            throw new IllegalArgumentException("an inline chain has one slot");
        }
        block = new SampleBlock(
                0, format, chain.historySamples(), chain.layout().blockSamples());
        encoder = new SampleEncoder(format);
        handlers =
                chain.stages().stream().flatMap(stage -> stage.lanes().stream()).toList();
    }

    /** The index that the next excerpt's first sample will have. */
    public long nextSample() {
        return nextSample;
    }

    /** Passes up to one block of samples through every stage. */
    public void process(float[] i, float[] q, int count) {
        block.reset();
        block.markGap();
        encoder.encode(i, q, 0, count, block.space(), 0);
        block.filled(nextSample, count);
        nextSample += count;
        for (Handler handler : handlers) {
            stopwatch.startBlock(0);
            handler.onBlock(block, stopwatch);
        }
    }
}
