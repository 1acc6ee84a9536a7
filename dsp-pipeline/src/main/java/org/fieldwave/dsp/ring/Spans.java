package org.fieldwave.dsp.ring;

import java.io.IOException;
import java.util.Optional;
import org.fieldwave.dsp.SampleSource;
import org.fieldwave.dsp.StreamInfo;

/**
 * A range of a recording, cut into equal spans of time for a {@link SpanTeam}.
 *
 * @param count a multiple of {@code threads}, so that all finish together
 * @param leadInSamples how much a modem must hear before a span, to give there what the whole range would
 */
public record Spans(
        StreamInfo info, Seeker seeker, long firstSample, long endSample, long leadInSamples, int count, int threads) {
    /** Frames wait in memory for their span's turn, so spans do not grow with the recording. */
    private static final long USUAL_NS = 1_000_000_000;

    /** A shorter span would spend over a tenth of its time on what another has read. */
    private static final int SHORTEST_OVERLAPS = 10;

    /** Opens any range of the recording, for several threads at once. */
    @FunctionalInterface
    public interface Seeker {
        SampleSource open(long fromSample, long toSample) throws IOException;
    }

    /** Empty if there is one thread, or too little for two. */
    public static Optional<Spans> of(
            StreamInfo info, Seeker seeker, long firstSample, long endSample, long leadInSamples, RingLayout layout) {
        long length = endSample - firstSample;
        long shortest = SHORTEST_OVERLAPS * (leadInSamples + layout.blockSamples());
        int threads = (int) Math.min(layout.threads(), length / shortest);
        if (threads < 2) {
            return Optional.empty();
        }
        long rounds = Math.ceilDiv(length, threads * Math.max(2 * shortest, info.sampleAt(USUAL_NS)));
        return Optional.of(new Spans(
                info, seeker, firstSample, endSample, leadInSamples, Math.toIntExact(rounds * threads), threads));
    }

    /** Two spans for each of these threads, of another recording, and together at least so long. */
    public Spans like(Seeker other, long samples) {
        long length =
                Math.max(samples, Math.min(endSample - firstSample, 2L * threads * SHORTEST_OVERLAPS * leadInSamples));
        return new Spans(info, other, 0, length, leadInSamples, 2 * threads, threads);
    }

    /** The span's first sample, which is the one after the last of the span before. */
    long startOf(int span) {
        return span >= count ? endSample : firstSample + (endSample - firstSample) / count * span;
    }
}
