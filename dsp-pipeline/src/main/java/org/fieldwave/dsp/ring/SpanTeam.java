package org.fieldwave.dsp.ring;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.LongConsumer;
import java.util.stream.IntStream;
import org.agrona.concurrent.IdleStrategy;
import org.fieldwave.dsp.Frame;
import org.fieldwave.dsp.FrameHandler;
import org.fieldwave.dsp.SampleBlock;

/**
 * Receives a recording on threads that share no samples. Each has a one-thread {@link Pipeline} of its own and its
 * share of the {@link Spans}. They take turns to hand their frames over, in order of time.
 *
 * <pre>
 * thread 0   ..| span 0 |.  out         ..| span 2 |.  out
 * thread 1   ..| span 1 |.       out    ..| span 3 |.       out
 * </pre>
 *
 * <p>On a shared ring a block's samples pass from core to core, which can cost as much as a second core gains.
 */
public final class SpanTeam implements Run {
    private static final int NOBODY = -1;

    private final Spans spans;
    private final Modem modem;
    private final LongConsumer onProgress;
    private final List<Member> members;
    private final Crew crew = new Crew();

    /** The span that is handed over next. What its thread writes before moving this on, the next one sees. */
    private volatile int turn;

    private long reachedSample;

    /**
     * A receiver that forgets the past within a lead-in.
     *
     * @param chains makes a one-thread chain, which gives its frames in order and tells its progress
     * @param frames takes the frames of the whole range, on one thread at a time
     */
    public record Modem(Function<FrameHandler, Chain> chains, int maxFrameOctets, FrameHandler frames) {}

    /** @param onProgress is told, between frames, up to which sample they have all been handed over */
    public SpanTeam(Spans spans, Modem modem, Probe probe, LongConsumer onProgress) {
        this.spans = spans;
        this.modem = modem;
        this.onProgress = onProgress;
        reachedSample = spans.firstSample();
        members = IntStream.range(0, spans.threads())
                .mapToObj(first -> new Member(first, probe))
                .toList();
    }

    @Override
    public RunStats run() throws IOException {
        crew.work(members.stream().<Crew.Job>map(member -> member::work).toList());
        List<StepStats> steps =
                members.stream().flatMap(member -> member.steps.stream()).toList();
        return new RunStats(reachedSample - spans.firstSample(), 0, 0, StepStats.byName(steps));
    }

    /** The first span that is left unfinished is the last to be handed over, so the results have no hole. */
    @Override
    public void stop() {
        members.forEach(member -> member.pipeline.stop());
    }

    private final class Member implements FrameHandler {
        private final SpanReader reader = new SpanReader(spans);
        private final Pipeline pipeline;
        private final IdleStrategy idle = Crew.newIdleStrategy();

        /** The first {@link #held} are the span's; the rest are spare. */
        private final List<Frame> frames = new ArrayList<>();

        private int held;
        private int span;
        private long settledSample;
        private List<StepStats> steps = List.of();

        Member(int firstSpan, Probe probe) {
            span = firstSpan;
            reader.moveTo(span);
            Chain chain = modem.chains().apply(this).followedBy(List.of(Stage.serial("output", this::afterBlock)));
            pipeline = new Pipeline(reader, chain, probe);
        }

        void work() throws IOException {
            try (reader) {
                steps = pipeline.run().steps();
            } finally {
                // After a failure, the frames before it are still due.
                handOver(false);
            }
        }

        @Override
        public void onFrame(Frame frame) {
            if (frame.startSample() >= spans.startOf(span) && frame.startSample() < spans.startOf(span + 1)) {
                if (held == frames.size()) {
                    frames.add(new Frame(modem.maxFrameOctets()));
                }
                frames.get(held++).copyFrom(frame);
            }
        }

        @Override
        public void onProgress(long sample) {
            settledSample = sample;
        }

        private void afterBlock(SampleBlock block, Stopwatch stopwatch) {
            if (block.isLast() || settledSample >= spans.startOf(span + 1)) {
                awaitTurn();
                stopwatch.skip();
                handOver(!block.isLast());
            }
            if (span >= spans.count() || turn == NOBODY) {
                pipeline.stop();
            }
        }

        private boolean awaitTurn() {
            idle.reset();
            while (span < spans.count() && turn != span && turn != NOBODY) {
                idle.idle();
            }
            return span < spans.count() && turn == span;
        }

        private void handOver(boolean complete) {
            if (!awaitTurn()) {
                return;
            }
            int next = NOBODY;
            try {
                for (int n = 0; n < held; n++) {
                    modem.frames().onFrame(frames.get(n));
                }
                reachedSample = Math.clamp(settledSample, spans.startOf(span), spans.startOf(span + 1));
                onProgress.accept(reachedSample);
                next = complete ? span + 1 : NOBODY;
            } finally {
                held = 0;
                span += spans.threads();
                reader.moveTo(span);
                turn = next;
            }
        }
    }
}
