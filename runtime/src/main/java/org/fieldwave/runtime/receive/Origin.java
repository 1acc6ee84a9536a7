package org.fieldwave.runtime.receive;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Optional;
import java.util.OptionalLong;
import org.fieldwave.captures.iq.Recording;
import org.fieldwave.captures.iq.Segment;

/**
 * Where receptions come from, and how their clock relates to the input's start and to the calendar.
 *
 * @param hasSamples false for captured or simulated packets
 * @param live whether it arrives as it happens, from a radio or a pipe
 * @param offsetNs what a modem's clock lacks of the time since the input's start
 * @param epochNs the input's start, since 1970, if known
 * @param stored where the samples are kept, if they come from a recording
 */
public record Origin(
        String name, boolean hasSamples, boolean live, long offsetNs, OptionalLong epochNs, Optional<Stored> stored) {

    /** Times up to three years after 1970 count from the start of a capture, not from the calendar's. */
    public static final long EARLIEST_DATE_NS = 100_000_000L * 1_000_000_000L;

    private static final Instant LATEST_DATE = Instant.parse("2200-01-01T00:00:00Z");

    public record Stored(Recording recording, Segment segment) {}

    public static Origin of(Recording recording, Segment segment) {
        long first = segment.firstSample();
        long startNs = segment.nsAt(first);
        OptionalLong epochNs = segment.timeAt(first)
                .filter(time -> time.isAfter(Instant.EPOCH) && time.isBefore(LATEST_DATE))
                .map(time -> OptionalLong.of(Instant.EPOCH.until(time, ChronoUnit.NANOS) - startNs))
                .orElseGet(OptionalLong::empty);
        return new Origin(
                recording.name(),
                true,
                !recording.rereadable(),
                startNs - segment.info().nsAt(first),
                epochNs,
                Optional.of(new Stored(recording, segment)));
    }

    /** A stream of samples whose first is taken now. */
    public static Origin ofRadio(String name) {
        long nowNs = Instant.EPOCH.until(Instant.now(), ChronoUnit.NANOS);
        return new Origin(name, true, true, 0, OptionalLong.of(nowNs), Optional.empty());
    }

    /** Packets whose clock counts from 1970, or from 0 where the date is not known. */
    public static Origin ofPackets(String name, long firstPacketNs, boolean live) {
        return firstPacketNs < EARLIEST_DATE_NS
                ? new Origin(name, false, live, 0, OptionalLong.empty(), Optional.empty())
                : new Origin(name, false, live, -firstPacketNs, OptionalLong.of(firstPacketNs), Optional.empty());
    }

    /** The time from the input's start to the reception's. */
    public long timeNs(Reception reception) {
        return reception.startNs() + offsetNs;
    }

    /** The reception's time since 1970; an input without a date is taken to start then. */
    public long unixNs(Reception reception) {
        return epochNs.orElse(0) + timeNs(reception);
    }

    public Optional<Instant> date(Reception reception) {
        return epochNs.isPresent() ? Optional.of(Instant.EPOCH.plusNanos(unixNs(reception))) : Optional.empty();
    }
}
