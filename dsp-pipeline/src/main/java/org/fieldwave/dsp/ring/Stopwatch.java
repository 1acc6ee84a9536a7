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
        long allocatedBytes;

        Step(String name) {
            this.name = name;
        }
    }

    private final List<Step> steps = new ArrayList<>();
    private final Probe probe;
    private long lapStartNs;
    private long lapStartBytes;
    private long maxBacklogBlocks;

    /** For a chain that runs outside a pipeline. */
    public Stopwatch() {
        this(Probe.NONE);
    }

    Stopwatch(Probe probe) {
        this.probe = probe;
    }

    /** Gives the time since the previous lap, or since the block began, to the named step. */
    public void lap(String step) {
        long nowNs = System.nanoTime();
        long bytes = probe.allocatedBytes();
        int known = steps.size();
        Step counted = find(step);
        counted.thisBlockNs += nowNs - lapStartNs;
        counted.allocatedBytes += bytes - lapStartBytes;
        lapStartNs = nowNs;
        // A step's histogram is made at its first lap, and is no part of the next step.
        lapStartBytes = steps.size() == known ? bytes : probe.allocatedBytes();
    }

    void startBlock(long backlogBlocks) {
        maxBacklogBlocks = Math.max(maxBacklogBlocks, backlogBlocks);
        skip();
    }

    /** Gives the time since the previous lap to no step. */
    void skip() {
        lapStartBytes = probe.allocatedBytes();
        lapStartNs = System.nanoTime();
    }

    void endBlock(String remainder, long firstSample) {
        lap(remainder);
        for (int n = 0; n < steps.size(); n++) {
            Step step = steps.get(n);
            if (step.thisBlockNs > 0) {
                step.blockNs.recordValue(Math.min(step.thisBlockNs, LONGEST_BLOCK_NS));
                step.busyNs += step.thisBlockNs;
                probe.onStep(step.name, firstSample, step.thisBlockNs);
                step.thisBlockNs = 0;
            }
        }
    }

    List<StepStats> stats() {
        return steps.stream()
                .map(step -> new StepStats(step.name, step.busyNs, step.blockNs, maxBacklogBlocks, step.allocatedBytes))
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
