package org.fieldwave.dsp.ring;

import com.lmax.disruptor.BusySpinWaitStrategy;
import com.lmax.disruptor.RingBuffer;
import com.lmax.disruptor.Sequence;
import com.lmax.disruptor.util.Util;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.agrona.concurrent.IdleStrategy;
import org.fieldwave.dsp.SampleBlock;
import org.fieldwave.dsp.SampleSource;

/**
 * Runs a source through a chain on a Disruptor ring.
 *
 * <p>No stage owns a thread. Each worker serves its share of the lanes, then any other, so the load balances itself, and
 * since every lane sees its blocks in order, the results do not depend on the number of workers. The source is read
 * only when a slot is free: a file loses nothing, and a radio that cannot wait reports a gap.
 *
 * <p>With one thread, the caller's thread does everything, reading included, which gives the lowest latency. With
 * more, a {@link SampleSource#isLive() live} source gets one more thread, which only reads.
 */
public final class Pipeline implements Run {
    private final RingLayout layout;
    private final Feeder feeder;
    private final boolean readerHasOwnThread;
    private final Lane[] lanes;
    private final Sequence[] finalSequences;
    private final Crew crew = new Crew();

    public Pipeline(SampleSource source, Chain chain) {
        this(source, chain, Probe.NONE);
    }

    public Pipeline(SampleSource source, Chain chain, Probe probe) {
        layout = chain.layout();
        AtomicInteger slot = new AtomicInteger();
        // One worker reads at a time, but not always the same one.
        RingBuffer<SampleBlock> ring = RingBuffer.createMultiProducer(
                () -> new SampleBlock(
                        slot.getAndIncrement(), source.info().format(), chain.historySamples(), layout.blockSamples()),
                layout.slots(),
                new BusySpinWaitStrategy());
        feeder = new Feeder(ring, source, chain.historySamples(), probe);
        readerHasOwnThread = source.isLive() && layout.threads() > 1;

        List<Lane> all = new ArrayList<>();
        Sequence[] upstream = {};
        for (Stage stage : chain.stages()) {
            Sequence[] sequences = new Sequence[stage.lanes().size()];
            for (int index = 0; index < sequences.length; index++) {
                Lane lane = new Lane(ring, upstream, stage, index, probe);
                all.add(lane);
                sequences[index] = lane.sequence();
            }
            upstream = sequences;
        }
        lanes = all.toArray(Lane[]::new);
        finalSequences = upstream;
        ring.addGatingSequences(finalSequences);
    }

    @Override
    public RunStats run() throws IOException {
        List<Crew.Job> jobs = new ArrayList<>();
        for (int n = 0; n < layout.threads(); n++) {
            int worker = n;
            jobs.add(() -> work(worker));
        }
        if (readerHasOwnThread) {
            jobs.add(this::readOnly);
        }
        crew.work(jobs);
        List<StepStats> steps = new ArrayList<>(feeder.stopwatch().stats());
        for (Lane lane : lanes) {
            steps.addAll(lane.stopwatch().stats());
        }
        return new RunStats(feeder.samples(), feeder.gaps(), feeder.lostSamples(), StepStats.byName(steps));
    }

    @Override
    public void stop() {
        feeder.stop();
    }

    private void work(int worker) throws Exception {
        Lane[] home = Arrays.stream(lanes)
                .filter(lane -> lane.isHomeOf(worker, layout.threads()))
                .toArray(Lane[]::new);
        IdleStrategy idle = Crew.newIdleStrategy();
        while (!crew.hasFailed() && Util.getMinimumSequence(finalSequences) < feeder.lastSequence()) {
            // One sweep follows a block down the chain while it is still in this core's cache.
            boolean worked = !readerHasOwnThread && feeder.isTurnOf(worker, layout.threads()) && feeder.tryStep();
            for (Lane lane : home) {
                worked |= lane.tryStep();
            }
            worked = worked || (!readerHasOwnThread && feeder.tryStep());
            for (int n = 0; !worked && n < lanes.length; n++) {
                worked = lanes[n].tryStep();
            }
            idle.idle(worked ? 1 : 0);
        }
    }

    private void readOnly() throws IOException {
        IdleStrategy idle = Crew.newIdleStrategy();
        while (!crew.hasFailed() && !feeder.hasEnded()) {
            idle.idle(feeder.tryStep() ? 1 : 0);
        }
    }
}
