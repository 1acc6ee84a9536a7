package org.fieldwave.perf.profile;

import java.util.List;
import java.util.Optional;

/**
 * What a chain cost. In JSON, the components have snake-case names.
 *
 * @param version of the saved form
 * @param cpuS of the whole process, so with the workers' waiting and any compiling
 * @param msps million samples in a second of elapsed time
 * @param realTime the speed as a multiple of the stream's rate; on a radio, what the workers could keep up with
 * @param blockBudgetUs how long a block lasts, times the threads: the work that it may take
 * @param blockP99Us the work on one block if every lane of every stage took its 99th percentile
 */
public record Profile(
        int version,
        String workload,
        double rateHz,
        int threads,
        int blockSamples,
        int vectorBits,
        long samples,
        long overruns,
        double elapsedS,
        double cpuS,
        double msps,
        double realTime,
        double blockBudgetUs,
        double blockP99Us,
        List<Step> stages) {
    public static final int VERSION = 1;

    /** One named step. Its percentiles are of the time that one lane spent on one block. */
    public record Step(
            String name,
            double share,
            double nsPerSample,
            double blockP50Us,
            double blockP99Us,
            double blockMaxUs,
            long maxBacklogBlocks,
            long allocatedBytes) {}

    public Optional<Step> stage(String name) {
        return stages.stream().filter(step -> step.name().equals(name)).findFirst();
    }

    public double nsPerSample() {
        return stages.stream().mapToDouble(Step::nsPerSample).sum();
    }
}
