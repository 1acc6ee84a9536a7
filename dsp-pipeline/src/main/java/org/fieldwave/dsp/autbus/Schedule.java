package org.fieldwave.dsp.autbus;

import java.util.List;

/**
 * What a link layer knows of who sends when. It spares the receiver the search for modes and for the borders between
 * senders. A scheduled resource block in which nothing is sent gives no code blocks.
 *
 * @param firstFrame a frame, as the receiver counts them, at which the cycle begins
 * @param cycle the resource blocks of each frame of the cycle, which repeats
 * @param exclusive whether to leave the rest of the frame alone, as a node may; an analyser searches it as usual
 */
public record Schedule(long firstFrame, List<List<ResourceBlock>> cycle, boolean exclusive) {
    /** Nothing is known: the receiver finds everything itself. */
    public static final Schedule UNKNOWN = new Schedule(0, List.of(List.of()), false);

    public Schedule {
        if (cycle.isEmpty()) {
            throw new IllegalArgumentException("a schedule needs at least one frame");
        }
        cycle = cycle.stream().map(List::copyOf).toList();
    }

    /** One sender fills every frame in one mode: two downlink symbols, the rest of the lower band, the upper band. */
    public static Schedule testLayout(WorkingMode mode) {
        List<ResourceBlock> frame = List.of(
                ResourceBlock.downlink(mode, 2),
                new ResourceBlock(SideBand.LOWER, 4, TransmitMode.SYMBOLS_PER_FRAME - 4, mode),
                new ResourceBlock(SideBand.UPPER, 0, TransmitMode.SYMBOLS_PER_FRAME, mode));
        return new Schedule(0, List.of(frame), true);
    }

    public List<ResourceBlock> blocksOf(long frame) {
        return cycle.get(Math.floorMod(frame - firstFrame, cycle.size()));
    }
}
