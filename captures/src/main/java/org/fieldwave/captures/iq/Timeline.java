package org.fieldwave.captures.iq;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.fieldwave.dsp.SampleFormat;
import org.fieldwave.dsp.StreamInfo;

/** Joins the captures that continue each other, so that a frame across their edge is whole, and times what results. */
final class Timeline {
    /** Recorders stamp captures by the computer's clock; a smaller step than this is its jitter, not a pause. */
    private static final Duration CLOCK_JITTER = Duration.ofMillis(1);

    /** Keeps sums of times from overflowing, whatever a file claims: about 140 years. */
    private static final long LONGEST_NS = Long.MAX_VALUE / 2;

    /**
     * Unbroken samples at one frequency.
     *
     * @param missingNs how long the recording was interrupted, in all, before this span
     * @param start the time of the first sample
     */
    record Span(StreamInfo info, long firstSample, long endSample, long missingNs, Optional<Instant> start) {
        Optional<Instant> timeAt(long sample) {
            return start.map(time -> time.plusNanos(info.nsAt(sample) - info.nsAt(firstSample)));
        }

        Span endingAt(long sample) {
            return new Span(info, firstSample, sample, missingNs, start);
        }
    }

    private final SampleFormat format;
    private final double rateHz;
    private final OptionalDouble userCenterHz;
    private final FileName fileName;

    Timeline(SampleFormat format, double rateHz, OptionalDouble userCenterHz, FileName fileName) {
        this.format = format;
        this.rateHz = rateHz;
        this.userCenterHz = userCenterHz;
        this.fileName = fileName;
    }

    List<Span> spansOf(List<Capture> captures, long sampleCount) {
        boolean anyCenter = captures.stream().anyMatch(c -> c.centerHz().isPresent());
        Capture previous = captures.getFirst();
        Span open = new Span(
                infoOf(previous, anyCenter), 0, sampleCount, 0, previous.time().or(fileName::start));
        long streamLead = previous.streamIndex().orElse(0);
        List<Span> spans = new ArrayList<>();
        for (Capture capture : captures.subList(1, captures.size())) {
            long first = capture.firstSample();
            if (first >= sampleCount) {
                break;
            }
            long lost = capture.streamIndex().orElse(first + streamLead) - first - streamLead;
            streamLead += lost;
            // A time copied from the capture before says nothing new.
            Optional<Instant> stated = capture.time().equals(previous.time()) ? Optional.empty() : capture.time();
            Span next = after(open, infoOf(capture, anyCenter), first, Math.max(0, lost), stated);
            if (lost != 0 || capture.followsGap() || !continues(open, next)) {
                if (first > open.firstSample()) {
                    spans.add(open.endingAt(first));
                }
                open = next;
            }
            previous = capture;
        }
        spans.add(open);
        return spans;
    }

    private static Span after(Span before, StreamInfo info, long first, long lostSamples, Optional<Instant> stated) {
        long missingNs = Math.min(LONGEST_NS, info.nsAt(lostSamples));
        Optional<Instant> counted = before.timeAt(first).map(time -> time.plusNanos(info.nsAt(lostSamples)));
        if (counted.isPresent() && stated.isPresent()) {
            Duration pause = Duration.between(counted.get(), stated.get());
            if (pause.compareTo(CLOCK_JITTER) > 0) {
                missingNs = Math.min(LONGEST_NS, missingNs + Math.min(LONGEST_NS, pause.toNanos()));
            }
        }
        missingNs = Math.min(LONGEST_NS, before.missingNs() + missingNs);
        return new Span(
                info, first, before.endSample(), missingNs, stated.or(() -> counted.flatMap(Capture::plausible)));
    }

    private static boolean continues(Span before, Span next) {
        Optional<Instant> counted = before.timeAt(next.firstSample());
        boolean onTime = counted.isEmpty()
                || next.start().isEmpty()
                || Duration.between(counted.get(), next.start().get()).abs().compareTo(CLOCK_JITTER) <= 0;
        return onTime && before.info().equals(next.info());
    }

    /** A capture does not inherit a frequency, and the name's counts only if no capture has one. */
    private StreamInfo infoOf(Capture capture, boolean anyCenter) {
        OptionalDouble stated = anyCenter ? capture.centerHz() : fileName.says().centerHz();
        return new StreamInfo(format, rateHz, userCenterHz.isPresent() ? userCenterHz : stated);
    }
}
