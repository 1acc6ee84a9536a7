package org.fieldwave.runtime.wpan;

import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.fieldwave.oqpsk.OqpskPhy;
import org.fieldwave.runtime.receive.Origin;
import org.jspecify.annotations.Nullable;

/** Gives each frame of a list, in turn, its channel and its start. Starts never go back; a channel never collides. */
final class Timetable {
    record Slot(int channel, long startNs) {}

    /** aTurnaroundTime (802.15.4-2006 6.4.1): how soon a real radio sends after another. */
    private static final long TURNAROUND_NS = 12 * OqpskPhy.SYMBOL_NS;

    /** Ten years, far below where the sums here would overflow. */
    private static final long LATEST_START_NS = 10L * 365 * 86_400 * 1_000_000_000;

    private final SendBand band;
    private final long gapNs;
    private final long maxGapNs;
    private final Map<Integer, Long> channelFreeNs = new HashMap<>();
    private @Nullable ListedFrame previousTimed;
    private long shiftNs;
    private long lastStartNs;
    private long endNs;
    private long dealtFrames;

    private long movedFrames;
    private long delayedFrames;
    private long shortenedGaps;
    private int mostAtOnce;

    Timetable(SendBand band, long gapNs, long maxGapNs) {
        this.band = band;
        this.gapNs = gapNs;
        this.maxGapNs = maxGapNs;
    }

    Slot place(ListedFrame frame) {
        int channel = channelOf(frame);
        long startNs = Math.max(lastStartNs, frame.timeNs().isPresent() ? listedStartNs(frame) : endNs + gapNs);
        Long freeNs = channelFreeNs.get(channel);
        // Sniffers' time stamps are often coarser than a frame is long.
        if (freeNs != null && startNs < freeNs) {
            startNs = freeNs + TURNAROUND_NS;
            delayedFrames++;
        }
        lastStartNs = startNs;
        long frameEndNs = startNs + OqpskPhy.durationNs(frame.psdu().length);
        channelFreeNs.put(channel, frameEndNs);
        endNs = Math.max(endNs, frameEndNs);
        // The last chip's pulse outlasts its frame a little, so a frame counts as on the air for a symbol more.
        long onAir = channelFreeNs.values().stream()
                .filter(ns -> ns + OqpskPhy.SYMBOL_NS > lastStartNs)
                .count();
        mostAtOnce = Math.max(mostAtOnce, (int) onAir);
        return new Slot(channel, startNs);
    }

    /** The end of the last frame. */
    long endNs() {
        return endNs;
    }

    Set<Integer> channels() {
        return new TreeSet<>(channelFreeNs.keySet());
    }

    int mostAtOnce() {
        return mostAtOnce;
    }

    long movedFrames() {
        return movedFrames;
    }

    long delayedFrames() {
        return delayedFrames;
    }

    long shortenedGaps() {
        return shortenedGaps;
    }

    private int channelOf(ListedFrame frame) {
        if (band.keepsChannelOf(frame)) {
            return frame.channel().getAsInt();
        }
        movedFrames += frame.channel().isPresent() ? 1 : 0;
        return band.dealt().get((int) (dealtFrames++ % band.dealt().size()));
    }

    private long listedStartNs(ListedFrame frame) {
        long timeNs = frame.timeNs().getAsLong();
        ListedFrame previous = previousTimed;
        previousTimed = frame;
        boolean continues = previous == null
                ? timeNs >= 0 && timeNs < Origin.EARLIEST_DATE_NS
                : previous.clock().equals(frame.clock())
                        && timeNs >= previous.timeNs().getAsLong();
        if (!continues) {
            // A date, another file's clock, or a clock that stepped back: carry on after the latest frame.
            shiftNs = endNs + gapNs - timeNs;
        }
        long idleNs = timeNs + shiftNs - endNs;
        if (idleNs > maxGapNs) {
            shiftNs -= idleNs - maxGapNs;
            shortenedGaps++;
        }
        return Math.min(timeNs + shiftNs, LATEST_START_NS);
    }
}
