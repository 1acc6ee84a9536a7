package org.fieldwave.captures.iq;

import java.io.IOException;
import java.time.Instant;
import java.util.Optional;
import org.fieldwave.dsp.SampleSource;
import org.fieldwave.dsp.StreamInfo;

/**
 * A stretch of a recording at one frequency, with no sample missing. Sample indices count the samples in the file,
 * from 0, and run on from one segment to the next.
 */
public final class Segment {
    private final SampleMap map;
    private final int channel;
    private final Timeline.Span span;

    Segment(SampleMap map, int channel, Timeline.Span span) {
        this.map = map;
        this.channel = channel;
        this.span = span;
    }

    public StreamInfo info() {
        return span.info();
    }

    public long firstSample() {
        return span.firstSample();
    }

    /** The index after the last sample; {@link Long#MAX_VALUE} if the length is not known. */
    public long endSample() {
        return span.endSample();
    }

    /** The time from the recording's first sample to this one, with lost samples and pauses counted. */
    public long nsAt(long sample) {
        return span.missingNs() + info().nsAt(sample);
    }

    /** When the sample was taken, if the file says. */
    public Optional<Instant> timeAt(long sample) {
        return span.timeAt(sample);
    }

    public SampleSource open() throws IOException {
        return open(firstSample(), endSample());
    }

    /** The segment's samples from {@code fromSample} up to, but not including, {@code toSample}. */
    public SampleSource open(long fromSample, long toSample) throws IOException {
        long from = Math.clamp(fromSample, firstSample(), endSample());
        return new SegmentSource(map, channel, info(), from, Math.clamp(toSample, from, endSample()));
    }
}
