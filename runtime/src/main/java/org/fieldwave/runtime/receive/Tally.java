package org.fieldwave.runtime.receive;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.DoubleAdder;
import org.fieldwave.dsp.ring.RunStats;
import org.fieldwave.dsp.ring.StepStats;

/** What a run has done so far. Any thread may read the counts; {@link #steps} waits for the run's end. */
public final class Tally {
    private final long startNs = System.nanoTime();
    private final AtomicLong good = new AtomicLong();
    private final AtomicLong bad = new AtomicLong();
    private final AtomicLong samples = new AtomicLong();
    private final AtomicLong packets = new AtomicLong();
    private final AtomicLong overruns = new AtomicLong();
    private final AtomicLong lostSamples = new AtomicLong();
    private final DoubleAdder signalSeconds = new DoubleAdder();
    private final Map<String, StepStats> steps = new LinkedHashMap<>();

    /** Receptions whose check holds. */
    public long good() {
        return good.get();
    }

    public long bad() {
        return bad.get();
    }

    /** Samples inside the range, so that the counts of several ranges add up to the whole input's. */
    public long samples() {
        return samples.get();
    }

    /** Packets of captures, inside the range. */
    public long packets() {
        return packets.get();
    }

    /** How often a radio lost samples. */
    public long overruns() {
        return overruns.get();
    }

    public long lostSamples() {
        return lostSamples.get();
    }

    /** How long {@link #samples} lasted on the air. */
    public double signalSeconds() {
        return signalSeconds.sum();
    }

    public double elapsedSeconds() {
        return (System.nanoTime() - startNs) / 1e9;
    }

    /** The cost of each step of the chain, over all inputs. */
    public List<StepStats> steps() {
        return List.copyOf(steps.values());
    }

    void countReception(boolean checkOk) {
        (checkOk ? good : bad).incrementAndGet();
    }

    void countSamples(long count, double rateHz) {
        samples.addAndGet(count);
        signalSeconds.add(count / rateHz);
    }

    void countPacket() {
        packets.incrementAndGet();
    }

    void add(RunStats stats) {
        overruns.addAndGet(stats.gaps());
        lostSamples.addAndGet(stats.lostSamples());
        stats.steps().forEach(step -> steps.merge(step.name(), step, StepStats::plus));
    }
}
