package org.fieldwave.dsp.ring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.LongStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.fieldwave.dsp.Frame;
import org.fieldwave.dsp.FrameHandler;
import org.fieldwave.dsp.SampleBlock;
import org.fieldwave.dsp.SampleFormat;
import org.fieldwave.dsp.StreamInfo;
import org.fieldwave.dsp.model.MemorySource;
import org.junit.jupiter.api.Test;

class SpanTeamTest {
    private static final StreamInfo INFO = new StreamInfo(SampleFormat.CI16, 1000, OptionalDouble.empty());
    private static final MemorySource RECORDING = new MemorySource(INFO, MemorySegment.ofArray(new byte[4000]));
    private static final int LEAD_IN = 20;
    private static final int FRAME_SAMPLES = 7;

    private final List<Long> starts = new ArrayList<>();
    private final LongAdder ownSamples = new LongAdder();

    /** A frame starts at every multiple of its length. It is heard once it has ended, unless a gap came just before. */
    private final class Receiver implements Handler {
        private final FrameHandler frames;
        private final Frame frame = new Frame(1);
        private long deafUntil;

        Receiver(FrameHandler frames) {
            this.frames = frames;
        }

        @Override
        public void onBlock(SampleBlock block, Stopwatch stopwatch) {
            deafUntil = block.followsGap() ? block.firstSample() + LEAD_IN : deafUntil;
            ownSamples.add(block.isOverlap() ? 0 : block.count());
            for (long end = block.firstSample() + 1; end <= block.endSample(); end++) {
                if (end % FRAME_SAMPLES == 0 && end - FRAME_SAMPLES >= deafUntil) {
                    frames.onFrame(frame.place(0, end - FRAME_SAMPLES, end, 0));
                }
            }
            frames.onProgress(block.isLast() ? block.endSample() : block.endSample() - FRAME_SAMPLES);
        }
    }

    private static Optional<Spans> spans(Spans.Seeker seeker, long first, long end, int threads, int blockSamples) {
        return Spans.of(INFO, seeker, first, end, LEAD_IN, RingLayout.of(threads, blockSamples));
    }

    private SpanTeam team(Spans spans, int blockSamples, FrameHandler after) {
        SpanTeam.Modem modem = new SpanTeam.Modem(
                frames -> new ExtendedChain(
                        RingLayout.of(1, blockSamples), 0, List.of(Stage.serial("receive", new Receiver(frames)))),
                1,
                frame -> {
                    starts.add(frame.startSample());
                    after.onFrame(frame);
                });
        return new SpanTeam(spans, modem, Probe.NONE, _ -> {});
    }

    private static List<Long> startsIn(long first, long end) {
        return LongStream.rangeClosed(first + LEAD_IN, end - FRAME_SAMPLES)
                .filter(sample -> sample % FRAME_SAMPLES == 0)
                .boxed()
                .toList();
    }

    @Property(tries = 40, seed = "1")
    void givesWhatOneThreadWould(
            @ForAll @IntRange(max = 5000) int first,
            @ForAll @IntRange(min = 1200, max = 20_000) int length,
            @ForAll @IntRange(min = 2, max = 5) int threads,
            @ForAll @IntRange(min = 1, max = 40) int blockSamples)
            throws IOException {
        starts.clear();
        ownSamples.reset();
        Spans spans = spans(RECORDING::range, first, first + length, threads, blockSamples)
                .orElseThrow();

        RunStats stats = team(spans, blockSamples, _ -> {}).run();

        assertThat(starts).isEqualTo(startsIn(first, first + length));
        assertThat(stats.samples()).isEqualTo(length).isEqualTo(ownSamples.sum());
        assertThat(stats.gaps()).isZero();
    }

    @Test
    void oneThreadOrAShortRangeIsNotCut() {
        assertThat(spans(RECORDING::range, 0, 100_000, 1, 10)).isEmpty();
        assertThat(spans(RECORDING::range, 0, 599, 8, 10)).isEmpty();
        assertThat(spans(RECORDING::range, 0, 900, 8, 10).map(Spans::threads)).contains(3);
    }

    @Test
    void aStopLeavesNoHole() throws IOException {
        AtomicReference<SpanTeam> team = new AtomicReference<>();
        team.set(team(spans(RECORDING::range, 0, 100_000, 3, 10).orElseThrow(), 10, frame -> {
            if (frame.startSample() == 4900) {
                team.get().stop();
            }
        }));

        long samples = team.get().run().samples();

        assertThat(samples).isBetween(4900L, 10_000L);
        assertThat(starts).containsAll(startsIn(0, samples)).isEqualTo(startsIn(0, starts.getLast() + FRAME_SAMPLES));
    }

    @Test
    void aRecordingThatIsCutOffGivesWhatItHolds() throws IOException {
        Spans.Seeker cut = (from, to) -> RECORDING.range(from, Math.min(to, 4500));

        assertThat(team(spans(cut, 0, 9000, 3, 10).orElseThrow(), 10, _ -> {})
                        .run()
                        .samples())
                .isEqualTo(4500);
        assertThat(starts).isEqualTo(startsIn(0, 4500));
    }

    @Test
    void aFailedReadComesAfterTheFramesBeforeIt() {
        Spans.Seeker failing = (from, to) -> {
            if (from == 4000 - LEAD_IN) {
                throw new IOException("bad sector");
            }
            return RECORDING.range(from, to);
        };

        assertThatThrownBy(team(spans(failing, 0, 9000, 3, 10).orElseThrow(), 10, _ -> {})::run)
                .hasMessage("bad sector");
        assertThat(starts).isEqualTo(startsIn(0, 4000 + FRAME_SAMPLES - 1));
    }

    @Test
    void aFailedOutputEndsTheRunAtOnce() {
        SpanTeam team = team(spans(RECORDING::range, 0, 9000, 3, 10).orElseThrow(), 10, frame -> {
            if (frame.startSample() == 1400) {
                throw new IllegalStateException("disk full");
            }
        });

        assertThatThrownBy(team::run).hasMessage("disk full");
        assertThat(starts).isEqualTo(startsIn(0, 1400 + FRAME_SAMPLES));
    }
}
