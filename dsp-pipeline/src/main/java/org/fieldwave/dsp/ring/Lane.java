package org.fieldwave.dsp.ring;

import com.lmax.disruptor.EventPoller;
import com.lmax.disruptor.RingBuffer;
import com.lmax.disruptor.Sequence;
import java.util.concurrent.atomic.AtomicBoolean;
import org.fieldwave.dsp.SampleBlock;

/** A handler's place on the ring. Whichever worker claims the lane runs it for one block. */
final class Lane implements EventPoller.Handler<SampleBlock> {
    private final RingBuffer<SampleBlock> ring;
    private final EventPoller<SampleBlock> poller;
    private final Stage stage;
    private final int index;
    private final Handler handler;
    private final Stopwatch stopwatch;
    private final AtomicBoolean claimed = new AtomicBoolean();

    Lane(RingBuffer<SampleBlock> ring, Sequence[] upstream, Stage stage, int index, Probe probe) {
        stopwatch = new Stopwatch(probe);
        this.ring = ring;
        this.stage = stage;
        this.index = index;
        handler = stage.lanes().get(index);
        poller = ring.newPoller(upstream);
    }

    Sequence sequence() {
        return poller.getSequence();
    }

    Stopwatch stopwatch() {
        return stopwatch;
    }

    /** Whether this worker should look here first. A lane that stays with one worker stays in one cache. */
    boolean isHomeOf(int worker, int workers) {
        return stage.lanes().size() == 1 || index % workers == worker;
    }

    /** Moves on by one block, if one is ready and no other worker is here. */
    boolean tryStep() throws Exception {
        if (sequence().get() >= ring.getCursor() || claimed.get() || !claimed.compareAndSet(false, true)) {
            return false;
        }
        // A lane whose handler throws stays claimed, so that nothing runs it again.
        boolean stepped = poller.poll(this) == EventPoller.PollState.PROCESSING;
        claimed.setRelease(false);
        return stepped;
    }

    @Override
    public boolean onEvent(SampleBlock block, long sequence, boolean endOfBatch) {
        if (!stage.striped() || sequence % stage.lanes().size() == index) {
            stopwatch.startBlock(ring.getCursor() - sequence);
            handler.onBlock(block, stopwatch);
            stopwatch.endBlock(stage.name(), block.firstSample());
        }
        return false;
    }
}
