package org.fieldwave.oqpsk;

import static org.fieldwave.oqpsk.Chips.SYMBOL_SAMPLES;

import org.fieldwave.dsp.SampleBlock;
import org.fieldwave.dsp.StreamInfo;
import org.fieldwave.dsp.kernel.IqBuffer;
import org.fieldwave.dsp.kernel.ToneCanceller;
import org.fieldwave.dsp.ring.Constellation;
import org.fieldwave.dsp.ring.Handler;
import org.fieldwave.dsp.ring.Stopwatch;
import org.jspecify.annotations.Nullable;

/**
 * Finds and receives the frames of one channel.
 *
 * <p>Everything happens in steps of one symbol's length, at fixed sample indices, so the frames do not depend on where
 * blocks begin or end. The search goes on during a frame for anything clearly louder, which gets a tracker of its own.
 */
final class ChannelDemodulator implements Handler {
    private static final int TRACKERS = 3;

    /** A second frame as strong as the first doubles the energy. */
    private static final float LOUDER = 1.5f;

    /** Neither a repeated symbol nor random data correlates with itself at this lag. */
    private static final int QUIET_LAG_SAMPLES = 115;

    /** How long after its start a frame may still be undiscovered. */
    private static final int DISCOVERY_SAMPLES =
            (Acquisition.REACH_SYMBOLS + PreambleDetector.DELAY_SYMBOLS + 1) * SYMBOL_SAMPLES;

    private final StreamInfo info;
    private final int channel;
    private final int index;
    private final ChannelBlock[] slots;
    private final double inputsPerSample;

    private final SampleWindow window = new SampleWindow();
    private final ToneCanceller tones = new ToneCanceller(QUIET_LAG_SAMPLES);
    private final PreambleDetector detector = new PreambleDetector(ToneCanceller.PAGE_SAMPLES / SYMBOL_SAMPLES);
    private final Acquisition acquisition = new Acquisition();
    private final Lock lock = new Lock();
    private final FrameTracker[] trackers = new FrameTracker[TRACKERS];

    private @Nullable Constellation constellation;
    private boolean running;
    private boolean tonesKnown;
    private long streamStartInput;
    private long croppedHintSample;
    private long sample;
    private double lastStartSample;

    ChannelDemodulator(StreamInfo info, int channel, int index, ChannelBlock[] slots) {
        this.info = info;
        this.channel = channel;
        this.index = index;
        this.slots = slots;
        inputsPerSample = info.rateHz() / Chips.RATE_HZ;
        for (int n = 0; n < TRACKERS; n++) {
            trackers[n] = new FrameTracker();
        }
    }

    static int maxFramesEndingIn(int samples) {
        int heldBack = ToneCanceller.PAGE_SAMPLES + DISCOVERY_SAMPLES;
        return (samples + heldBack) / (PreambleDetector.DELAY_SYMBOLS * SYMBOL_SAMPLES) + TRACKERS + 2;
    }

    void showPointsIn(Constellation points) {
        constellation = points;
    }

    @Override
    public void onBlock(SampleBlock block, Stopwatch stopwatch) {
        ChannelBlock slot = slots[block.slot()];
        FrameBatch out = slot.frames[index];
        out.clear();
        if (running && (block.followsGap() || block.isLast())) {
            finishStream(out);
        }
        if (block.followsGap()) {
            startStream(block.firstSample(), slot.firstSample);
        }
        take(slot.samples[index], slot.count, out);
        out.settledSample = running ? settledInput() : Long.MAX_VALUE;
    }

    private void startStream(long inputSample, long firstSample) {
        running = true;
        tonesKnown = false;
        streamStartInput = inputSample;
        window.restartAt(firstSample);
        detector.restart();
        sample = firstSample & -SYMBOL_SAMPLES;
        croppedHintSample = firstSample + SYMBOL_SAMPLES;
        lastStartSample = Double.NEGATIVE_INFINITY;
    }

    private void take(IqBuffer samples, int count, FrameBatch out) {
        for (int done = 0; done < count; ) {
            // A page at a time, which is then still in the nearest cache.
            int toPageEnd = ToneCanceller.PAGE_SAMPLES - (int) (window.endSample() & (ToneCanceller.PAGE_SAMPLES - 1));
            int part = Math.min(Math.min(count - done, toPageEnd), window.room(sample));
            window.append(samples, done, part);
            done += part;
            if (tonesKnown || window.endSample() - sample >= ToneCanceller.PAGE_SAMPLES + SYMBOL_SAMPLES) {
                work(out);
            }
        }
    }

    private void finishStream(FrameBatch out) {
        work(out);
        long endSample = window.endSample();
        for (int left = 2 * SYMBOL_SAMPLES; left > 0; ) {
            int part = Math.min(left, window.room(sample));
            window.appendSilence(part);
            left -= part;
        }
        for (FrameTracker tracker : trackers) {
            if (tracker.finish(window, endSample)) {
                report(tracker, out);
            }
        }
        running = false;
    }

    private void work(FrameBatch out) {
        if (!tonesKnown) {
            long whole = sample + SYMBOL_SAMPLES;
            tones.start(window.samples, window.index(whole), (int) (window.endSample() - whole), whole);
            tonesKnown = true;
        }
        while (sample + SYMBOL_SAMPLES <= window.endSample()) {
            long pageEnd = (sample | (ToneCanceller.PAGE_SAMPLES - 1)) + 1;
            int symbols = (int) (Math.min(pageEnd, window.endSample()) - sample) / SYMBOL_SAMPLES;
            tones.clean(window.samples, window.index(sample), symbols * SYMBOL_SAMPLES, sample);
            detector.prepare(window, sample, symbols);
            for (int n = 0; n < symbols; ) {
                int quiet = symbolsUntilCroppedSearch() > 0 ? 0 : detector.quietSymbolsFrom(n);
                if (quiet == 0) {
                    search(n++);
                } else {
                    n += quiet;
                    sample += (long) quiet * SYMBOL_SAMPLES;
                }
                advanceTrackers(out);
            }
        }
    }

    private void search(int n) {
        float heldEnergy = 0;
        for (FrameTracker tracker : trackers) {
            if (tracker.heldEnergy(sample) > heldEnergy) {
                heldEnergy = tracker.heldEnergy(sample);
            }
        }
        boolean due = detector.step(n, sample, LOUDER * heldEnergy);
        sample += SYMBOL_SAMPLES;
        if (symbolsUntilCroppedSearch() == 0) {
            lock.amplitude = 0;
            acquisition.acquireCropped(window, croppedHintSample, lock);
            // So few known symbols may mislead, so this lock does not hold the search off.
            follow(0);
        }
        if (due) {
            lock.amplitude = 0;
            acquisition.acquire(window, detector.peakEndSample(), detector.peakTurnsPerSymbol(), lock);
            follow(detector.peakEnergy());
        }
    }

    /** A frame whose preamble began before the stream is looked for once, as late as the detector would report it. */
    private long symbolsUntilCroppedSearch() {
        return PreambleDetector.DELAY_SYMBOLS - (sample - croppedHintSample) / SYMBOL_SAMPLES;
    }

    private void advanceTrackers(FrameBatch out) {
        for (FrameTracker tracker : trackers) {
            if (tracker.advance(window, sample)) {
                report(tracker, out);
            }
        }
    }

    /** Gives a new lock to a free tracker, or else to that of the weakest frame. */
    private void follow(float energy) {
        if (!lock.isFound() || Math.abs(FrameTracker.startSampleOf(lock) - lastStartSample) < SYMBOL_SAMPLES / 2.0) {
            return;
        }
        FrameTracker chosen = trackers[0];
        for (FrameTracker tracker : trackers) {
            if (chosen.isActive() && (!tracker.isActive() || tracker.heldEnergy(sample) < chosen.heldEnergy(sample))) {
                chosen = tracker;
            }
        }
        chosen.start(lock, energy);
        lastStartSample = chosen.startSample();
    }

    private void report(FrameTracker tracker, FrameBatch out) {
        long start = Math.max(streamStartInput, Math.round(tracker.startSample() * inputsPerSample));
        out.add()
                .content(tracker.psdu(), 0, tracker.length(), tracker.checkOk())
                .repaired(tracker.repairedSymbols())
                .place(channel, start, Math.round(tracker.endSample() * inputsPerSample), info.nsAt(start))
                .quality(tracker.snrDb(), tracker.powerDbfs(), tracker.cfoHz());
        if (constellation != null) {
            tracker.showLastOctetIn(constellation);
        }
    }

    private long settledInput() {
        double earliest = sample - DISCOVERY_SAMPLES;
        for (FrameTracker tracker : trackers) {
            if (tracker.isActive()) {
                earliest = Math.min(earliest, tracker.startSample());
            }
        }
        return Math.max(streamStartInput, (long) Math.floor(earliest * inputsPerSample));
    }
}
