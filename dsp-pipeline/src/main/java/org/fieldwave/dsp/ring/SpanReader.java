package org.fieldwave.dsp.ring;

import java.io.IOException;
import org.fieldwave.dsp.SampleBlock;
import org.fieldwave.dsp.SampleSource;
import org.fieldwave.dsp.StreamInfo;
import org.jspecify.annotations.Nullable;

/** Reads a span's lead-in, the span, and on past it until moved. The blocks outside the span are marked as overlap. */
final class SpanReader implements SampleSource {
    private final Spans spans;
    private @Nullable SampleSource part;
    private long partEndSample;
    private long nextSample;
    private long spanStartSample;
    private long spanEndSample;

    SpanReader(Spans spans) {
        this.spans = spans;
    }

    /** The jump shows as a gap, on which a chain starts afresh. */
    void moveTo(int span) {
        spanStartSample = spans.startOf(span);
        spanEndSample = spans.startOf(span + 1);
        nextSample = Math.max(spans.firstSample(), spanStartSample - spans.leadInSamples());
        partEndSample = nextSample;
    }

    @Override
    public StreamInfo info() {
        return spans.info();
    }

    @Override
    public boolean read(SampleBlock block) throws IOException {
        if (nextSample == partEndSample && nextSample < spans.endSample()) {
            close();
            partEndSample = nextSample < spanStartSample
                    ? spanStartSample
                    : nextSample < spanEndSample ? spanEndSample : spans.endSample();
            part = spans.seeker().open(nextSample, partEndSample);
        }
        if (part == null || !part.read(block)) {
            return false;
        }
        if (partEndSample != spanEndSample) {
            block.markOverlap();
        }
        nextSample += block.count();
        return true;
    }

    @Override
    public void close() throws IOException {
        if (part != null) {
            part.close();
            part = null;
        }
    }
}
