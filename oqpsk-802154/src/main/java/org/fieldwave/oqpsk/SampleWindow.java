package org.fieldwave.oqpsk;

import org.fieldwave.dsp.kernel.IqBuffer;

/** The latest samples of one channel, side by side in memory and addressed by their index in the stream. */
final class SampleWindow {
    /** How far back from the sample in hand the demodulator may look. */
    private static final int PAST_SAMPLES = 24 * Chips.SYMBOL_SAMPLES;

    private static final int CAPACITY = 8192;

    final IqBuffer samples = new IqBuffer(CAPACITY);
    private long firstSample;
    private long endSample;

    /** Empties the window; the past before {@code sample} is silence. */
    void restartAt(long sample) {
        samples.clear(0, PAST_SAMPLES + Chips.SYMBOL_SAMPLES);
        firstSample = (sample & -Chips.SYMBOL_SAMPLES) - PAST_SAMPLES;
        endSample = sample;
    }

    /** Makes room, keeping the past of {@code sampleInHand}, and returns how many samples now fit. */
    int room(long sampleInHand) {
        if (index(endSample) == CAPACITY) {
            int dropped = index(sampleInHand) - PAST_SAMPLES;
            samples.copyFrom(samples, dropped, 0, CAPACITY - dropped);
            firstSample += dropped;
        }
        return CAPACITY - index(endSample);
    }

    void append(IqBuffer source, int from, int count) {
        samples.copyFrom(source, from, index(endSample), count);
        endSample += count;
    }

    void appendSilence(int count) {
        samples.clear(index(endSample), count);
        endSample += count;
    }

    int index(long sample) {
        return (int) (sample - firstSample);
    }

    long endSample() {
        return endSample;
    }
}
