package org.fieldwave.dsp.ring;

import static java.lang.foreign.ValueLayout.JAVA_INT_UNALIGNED;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.LongStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.fieldwave.dsp.SampleBlock;
import org.fieldwave.dsp.SampleFormat;
import org.fieldwave.dsp.SampleSource;
import org.fieldwave.dsp.StreamInfo;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PipelineTest {
    private static final int HISTORY = 5;

    private record TestChain(RingLayout layout, int historySamples, List<Stage> stages) implements Chain {}

    /** Sample n holds the integer n + 1. Reads are short or empty at times, and samples 500 to 599 are lost. */
    private static final class Counter implements SampleSource {
        private final long endSample;
        private final boolean live;
        private long next;
        private int reads;

        Counter(long endSample, boolean live) {
            this.endSample = endSample;
            this.live = live;
        }

        @Override
        public StreamInfo info() {
            return new StreamInfo(SampleFormat.CI16, 1e6, OptionalDouble.empty());
        }

        @Override
        public boolean read(SampleBlock block) {
            next = next == 500 ? 600 : next;
            int count = (int) Math.min(reads++ % (block.capacity() + 1), (next < 500 ? 500 : endSample) - next);
            for (int n = 0; n < count; n++) {
                block.space().setAtIndex(JAVA_INT_UNALIGNED, n, (int) (next + n + 1));
            }
            block.filled(next, count);
            next += count;
            return count > 0 || next < endSample;
        }

        @Override
        public boolean isLive() {
            return live;
        }

        @Override
        public void close() {}
    }

    @Property(tries = 30, seed = "1")
    void everyLaneSeesEverySampleInOrderWithItsHistory(
            @ForAll @IntRange(min = 1, max = 4) int threads,
            @ForAll @IntRange(min = 1, max = 40) int blockSamples,
            @ForAll boolean live)
            throws IOException {
        RingLayout layout = RingLayout.of(threads, blockSamples);
        long[][] delayed = new long[layout.slots()][blockSamples];
        Handler delay = (block, stopwatch) -> {
            for (int n = 0; n < block.count(); n++) {
                delayed[block.slot()][n] = block.memory().getAtIndex(JAVA_INT_UNALIGNED, n);
            }
            stopwatch.lap("copy");
        };
        List<List<Long>> seen = List.of(new ArrayList<>(), new ArrayList<>());
        List<Handler> collectors = seen.stream()
                .<Handler>map(list -> (block, _) -> LongStream.of(delayed[block.slot()])
                        .limit(block.count())
                        .forEach(list::add))
                .toList();
        List<Stage> stages =
                List.of(Stage.striped("delay", List.of(delay, delay, delay)), Stage.parallel("collect", collectors));

        RunStats stats = new Pipeline(new Counter(1000, live), new TestChain(layout, HISTORY, stages)).run();

        List<Long> expected = LongStream.range(0, 1000)
                .filter(n -> n < 500 || n >= 600)
                .mapToObj(n -> n % 600 < HISTORY ? 0 : n + 1 - HISTORY)
                .toList();
        assertThat(seen).containsOnly(expected);
        assertThat(List.of(stats.samples(), stats.gaps(), stats.lostSamples())).containsExactly(900L, 1L, 100L);
        assertThat(stats.steps()).map(StepStats::name).containsExactly("read", "copy", "delay", "collect");
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 3})
    void aFailingStageEndsTheRunWithItsCause(int threads) {
        IOException full = new IOException("disk full");
        Stage failing = Stage.serial("output", (_, _) -> {
            throw new UncheckedIOException(full);
        });
        Pipeline pipeline = new Pipeline(
                new Counter(Long.MAX_VALUE, false), new TestChain(RingLayout.of(threads, 8), 0, List.of(failing)));
        assertThatThrownBy(pipeline::run).isSameAs(full);
    }

    @Test
    void stoppingAnEndlessStreamStillFlushes() throws IOException {
        AtomicReference<Pipeline> pipeline = new AtomicReference<>();
        List<Boolean> lastFlags = new ArrayList<>();
        Stage stopper = Stage.serial("output", (block, _) -> {
            lastFlags.add(block.isLast());
            pipeline.get().stop();
        });
        pipeline.set(new Pipeline(
                new Counter(Long.MAX_VALUE, true), new TestChain(RingLayout.of(2, 8), 0, List.of(stopper))));
        pipeline.get().run();
        assertThat(lastFlags).endsWith(true).containsOnlyOnce(true);
    }
}
