package org.fieldwave.ofdm.sync;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import org.fieldwave.dsp.SampleBlock;
import org.fieldwave.dsp.autbus.TransmitMode;
import org.fieldwave.dsp.kernel.Interpolator;
import org.fieldwave.ofdm.signal.Coverage;

/**
 * Finds the frames of a stream and gives each a {@link FrameClock}, once the next frame's sync signal is due.
 *
 * <p>Every decision waits until all the samples that it reads have come, or the stream has broken off. Where the
 * blocks' borders fall therefore changes nothing. The search looks back, so the frame that gives the lock is not lost.
 */
public final class FrameFinder {
    /** How far, in the bus's samples, the finder may lag behind the stream. */
    public static final int LAG_SAMPLES = 3 * TransmitMode.TM0.frameSamples();

    private static final List<TransmitMode> MODES = List.of(TransmitMode.values());
    private static final int SEARCH_STEP = TransmitMode.TM0.fftSize();
    private static final int SEARCH_REACH = 4 * TransmitMode.TM0.symbolSamples();

    /** One sync signal may be lost, to an impulse say, without its frame being lost too. */
    private static final int MOST_FRAMES_AHEAD = 2;

    /** Takes each frame's clock, which is valid only during the call. */
    @FunctionalInterface
    public interface Listener {
        void onFrame(FrameClock clock);
    }

    private final Coverage coverage;
    private final SampleHistory history;
    private final int reach;
    private final Listener listener;
    private final List<SyncDetector> detectors = new ArrayList<>();
    private final List<ClockTracker> trackers = new ArrayList<>();
    private final SymbolTransform searched;
    private final FrameNumbers numbers;

    /** While searching, the clock's start is where the search has got to. */
    private final FrameClock clock = new FrameClock();

    private boolean locked;
    private boolean clockKnown;
    private int framesAhead;

    /** If the stream is a later part of a recording, {@code firstFrameSample} says where frame 0 starts. */
    public FrameFinder(
            Coverage coverage,
            SampleHistory history,
            Interpolator interpolator,
            OptionalDouble firstFrameSample,
            Listener listener) {
        this.coverage = coverage;
        this.history = history;
        this.listener = listener;
        reach = interpolator.reach();
        numbers = new FrameNumbers(firstFrameSample);
        Coverage lower = coverage.lowerBand();
        searched = new SymbolTransform(
                lower, history, lower.newInterpolator(lower.info().rateHz()));
        SymbolTransform transform = new SymbolTransform(coverage, history, interpolator);
        for (TransmitMode mode : MODES) {
            detectors.add(new SyncDetector(mode, transform));
            trackers.add(new ClockTracker(mode, coverage, transform));
        }
    }

    public void accept(SampleBlock block) {
        if (block.followsGap() || block.isLast()) {
            advance(true);
            clock.validFrom = history.end();
            clock.streamShift = block.firstSample() - history.end();
            searchFrom((double) history.end());
        }
        history.append(block);
        clock.validTo = history.end();
        advance(false);
    }

    private void advance(boolean ended) {
        while (ended ? locked || clock.start < clock.validTo : hasSamplesForNextStep()) {
            if (locked) {
                follow();
            } else {
                search();
            }
        }
    }

    private boolean hasSamplesForNextStep() {
        int ahead = locked ? framesAhead * clock.mode.frameSamples() + 3 * clock.mode.symbolSamples() : SEARCH_REACH;
        return clock.positionOf(ahead) + reach < clock.validTo;
    }

    private void search() {
        searched.resample(clock, 0, SEARCH_STEP);
        for (int index = 0; index < MODES.size(); index++) {
            for (int offset = 0;
                    offset < SEARCH_STEP;
                    offset += MODES.get(index).fftSize()) {
                double start = detectors.get(index).search(clock, searched, offset);
                if (!Double.isNaN(start)) {
                    clock.mode = MODES.get(index);
                    clock.start = clock.positionOf(start);
                    locked = true;
                    clockKnown = false;
                    framesAhead = 1;
                    return;
                }
            }
        }
        clock.start = clock.positionOf(SEARCH_STEP);
    }

    private void follow() {
        SyncDetector detector = detectors.get(clock.mode.number());
        ClockTracker tracker = trackers.get(clock.mode.number());
        if (!clockKnown) {
            tracker.acquire(clock);
            remeasureStart(detector);
            clockKnown = true;
        }
        int frameSamples = clock.mode.frameSamples();
        double nextStart = clock.positionOf(detector.confirm(clock, (double) framesAhead * frameSamples));
        if (!Double.isNaN(nextStart)) {
            tracker.update(clock, framesAhead);
            for (; framesAhead > 0; framesAhead--) {
                release();
                clock.start = clock.positionOf(frameSamples);
            }
            clock.start = nextStart;
            framesAhead = 1;
        } else if (framesAhead < MOST_FRAMES_AHEAD) {
            framesAhead++;
        } else {
            if (tracker.settleAlone(clock)) {
                remeasureStart(detector);
            }
            release();
            searchFrom(clock.positionOf(TransmitMode.SYNC_SYMBOLS * (double) clock.mode.symbolSamples()));
        }
    }

    private void remeasureStart(SyncDetector detector) {
        double start = detector.confirm(clock, 0);
        clock.start = clock.positionOf(Double.isNaN(start) ? 0 : start);
    }

    private void release() {
        clock.number = numbers.numberOf(clock);
        listener.onFrame(clock);
    }

    private void searchFrom(double position) {
        locked = false;
        clock.start = position;
        clock.ratio = coverage.nominalRatio();
        clock.offsetHz = 0;
    }
}
