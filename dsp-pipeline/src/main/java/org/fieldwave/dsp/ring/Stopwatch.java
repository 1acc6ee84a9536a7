package org.fieldwave.dsp.ring;

import java.util.ArrayList;
import java.util.List;
import org.HdrHistogram.Histogram;

/** Counts a lane's time under the names of its steps. A lap costs one clock reading. */
public final class Stopwatch {
    private static final long LONGEST_BLOCK_NS = 60_000_000_000L;

    private static final class Step {
        final String name;
        final Histogram blockNs = new Histogram(64, LONGEST_BLOCK_NS, 2);
        long thisBlockNs;
        long busyNs;

        Step(String name) {
            this.name = name;
        }
    }

    private final List<Step> steps = new ArrayList<>();
    private long lapStartNs;
    private long maxBacklogBlocks;

    /** Gives the time since the previous lap, or since the block began, to the named step. */
    public void lap(String step) {
        long nowNs = System.nanoTime();
        find(step).thisBlockNs += nowNs - lapStartNs;
        lapStartNs = nowNs;
    }

    void startBlock(long backlogBlocks) {
        maxBacklogBlocks = Math.max(maxBacklogBlocks, backlogBlocks);
        lapStartNs = System.nanoTime();
    }

    void endBlock(String remainder) {
        lap(remainder);
        for (int n = 0; n < steps.size(); n++) {
            Step step = steps.get(n);
            if (step.thisBlockNs > 0) {
                step.blockNs.recordValue(Math.min(step.thisBlockNs, LONGEST_BLOCK_NS));
                step.busyNs += step.thisBlockNs;
                step.thisBlockNs = 0;
            }
        }
    }

    List<StepStats> stats() {
        return steps.stream()
                .map(step -> new StepStats(step.name, step.busyNs, step.blockNs, maxBacklogBlocks))
                .toList();
    }

    private Step find(String name) {
        for (int n = 0; n < steps.size(); n++) {
            if (steps.get(n).name.equals(name)) {
                return steps.get(n);
            }
        }
        Step step = new Step(name);
        steps.add(step);
        return step;
    }
}
