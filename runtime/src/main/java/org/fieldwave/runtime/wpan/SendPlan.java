package org.fieldwave.runtime.wpan;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import org.fieldwave.captures.iq.Overrides;
import org.fieldwave.dsp.Frame;
import org.fieldwave.dsp.InputException;
import org.fieldwave.dsp.Quantities;
import org.fieldwave.dsp.StreamInfo;

/** What reading a whole list beforehand tells: its band, its length, and how many frames overlap. */
final class SendPlan {
    /** A recording up to this size keeps every gap. */
    private static final double LARGE_BYTES = 1e9;

    /** Longer than the wait for any acknowledgement, so that an exchange keeps its own timing. */
    private static final long SHORTENED_GAP_NS = 5_000_000;

    /** Silence after the last frame, in which a receiver's filters run out. */
    private static final long TAIL_NS = 1_000_000;

    private final List<String> notes = new ArrayList<>();
    private final SendBand band;
    private final long gapNs;
    private final long maxGapNs;
    private final Timetable rehearsal;
    private long frameCount;
    private long badFrames;

    SendPlan(FrameList frames, Overrides chosen, SendSettings settings) throws IOException {
        band = SendBand.of(chosen, settings.channels(), survey(frames));
        gapNs = settings.gap().toNanos();
        long askedMaxGapNs = settings.maxGap().map(Duration::toNanos).orElse(Long.MAX_VALUE);
        Timetable asAsked = rehearse(frames, askedMaxGapNs);
        double bytes = (double) sampleCount(asAsked) * info().format().bytesPerSample();
        boolean tooLarge = settings.maxGap().isEmpty() && bytes > LARGE_BYTES;
        maxGapNs = tooLarge ? SHORTENED_GAP_NS : askedMaxGapNs;
        rehearsal = tooLarge ? rehearse(frames, maxGapNs) : asAsked;
        if (rehearsal.shortenedGaps() > 0) {
            String why = "; --keep-gaps keeps all " + Quantities.formatSeconds(asAsked.endNs() / 1e9) + ", in "
                    + Quantities.formatBytes(bytes);
            notes.add("Gaps shortened to " + Quantities.formatSeconds(maxGapNs / 1e9) + ": " + rehearsal.shortenedGaps()
                    + (tooLarge ? why : ""));
        }
        noteChanges();
    }

    StreamInfo info() {
        return band.info();
    }

    double offsetHz(int channel) {
        return band.offsetHz(channel);
    }

    long sampleCount() {
        return sampleCount(rehearsal);
    }

    long frameCount() {
        return frameCount;
    }

    /** Those whose FCS is wrong. */
    long badFrames() {
        return badFrames;
    }

    int mostAtOnce() {
        return rehearsal.mostAtOnce();
    }

    List<String> notes() {
        return List.copyOf(notes);
    }

    Timetable newTimetable() {
        return new Timetable(band, gapNs, maxGapNs);
    }

    /** Checks every frame, and returns the first on each channel. */
    private SortedMap<Integer, ListedFrame> survey(FrameList frames) throws IOException {
        SortedMap<Integer, ListedFrame> firstOnChannel = new TreeMap<>();

        String firstBad = "";
        try (FrameList.Cursor cursor = frames.open()) {
            for (ListedFrame frame = cursor.next(); frame != null; frame = cursor.next()) {
                frameCount++;
                if (frame.channel().isPresent()) {
                    firstOnChannel.putIfAbsent(frame.channel().getAsInt(), frame);
                }
                if (!frame.fcsOk() && badFrames++ == 0) {
                    firstBad = frame.place();
                }
            }
        }
        if (frameCount == 0) {
            throw new InputException(frames.name() + " holds no frames; give hex lines, JSON lines, pcap or pcapng");
        }
        if (badFrames > 0) {
            notes.add("Frames with a wrong FCS, sent as they are: " + badFrames + " (the first is " + firstBad + ")"
                    + (2 * badFrames > frameCount ? "; if the lines lack their FCS, use --add-fcs" : ""));
        }
        return firstOnChannel;
    }

    private Timetable rehearse(FrameList frames, long longestGapNs) throws IOException {
        Timetable timetable = new Timetable(band, gapNs, longestGapNs);
        try (FrameList.Cursor cursor = frames.open()) {
            for (ListedFrame frame = cursor.next(); frame != null; frame = cursor.next()) {
                timetable.place(frame);
            }
        }
        return timetable;
    }

    private void noteChanges() {
        if (rehearsal.movedFrames() > 0) {
            notes.add("Frames moved from their own channel to one of --channels: " + rehearsal.movedFrames());
        }
        if (rehearsal.delayedFrames() > 0) {
            notes.add("Frames delayed because their channel was still busy: " + rehearsal.delayedFrames());
        }
        String where = rehearsal.channels().contains(Frame.UNKNOWN_CHANNEL)
                ? " at 0 Hz"
                : (rehearsal.channels().size() == 1 ? " on channel " : " on channels ")
                        + String.join(
                                ", ",
                                rehearsal.channels().stream()
                                        .map(String::valueOf)
                                        .toList());
        notes.add(frameCount + (frameCount == 1 ? " frame" : " frames") + where);
    }

    private long sampleCount(Timetable timetable) {
        return info().sampleAt(timetable.endNs() + TAIL_NS);
    }
}
