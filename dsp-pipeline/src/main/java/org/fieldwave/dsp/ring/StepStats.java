package org.fieldwave.dsp.ring;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.HdrHistogram.Histogram;

/**
 * What one named step of a chain cost, over all of its lanes.
 *
 * @param blockNs the step's time for each block that a lane handled
 * @param maxBacklogBlocks the most blocks that had been read but not yet handled by the step
 * @param allocatedBytes counted only under a {@link Probe} that can tell
 */
public record StepStats(String name, long busyNs, Histogram blockNs, long maxBacklogBlocks, long allocatedBytes) {
    /** One for each name, in the order in which the names first come. */
    static List<StepStats> byName(List<StepStats> steps) {
        Map<String, StepStats> byName = new LinkedHashMap<>();
        steps.forEach(step -> byName.merge(step.name(), step, StepStats::plus));
        return List.copyOf(byName.values());
    }

    /** The two together, under this one's name. */
    public StepStats plus(StepStats other) {
        Histogram both = blockNs.copy();
        both.add(other.blockNs);
        return new StepStats(
                name,
                busyNs + other.busyNs,
                both,
                Math.max(maxBacklogBlocks, other.maxBacklogBlocks),
                allocatedBytes + other.allocatedBytes);
    }
}
