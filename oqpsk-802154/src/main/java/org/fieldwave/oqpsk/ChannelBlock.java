package org.fieldwave.oqpsk;

import java.util.Arrays;
import org.fieldwave.dsp.kernel.IqBuffer;

/** What the stages make of one slot of the ring: each channel's samples, then each channel's frames. */
final class ChannelBlock {
    final IqBuffer[] samples;
    final FrameBatch[] frames;

    /** Counted at two samples a chip, from the stream's time 0. */
    long firstSample;

    int count;

    ChannelBlock(int channels, int maxSamples) {
        samples = new IqBuffer[channels];
        frames = new FrameBatch[channels];
        Arrays.setAll(samples, _ -> new IqBuffer(maxSamples));
        Arrays.setAll(frames, _ -> new FrameBatch(ChannelDemodulator.maxFramesEndingIn(maxSamples)));
    }
}
