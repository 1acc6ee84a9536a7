package org.fieldwave.runtime.autbus;

import java.util.Optional;
import org.fieldwave.dsp.StreamInfo;
import org.fieldwave.dsp.autbus.CodeBlock;
import org.fieldwave.dsp.autbus.CodeBlockHandler;
import org.fieldwave.dsp.autbus.TransmitMode;
import org.jspecify.annotations.Nullable;

/** Counts the signal frames and code blocks of a run, within its range of samples. */
final class BusCounts {
    private long startSample;
    private long endSample = Long.MAX_VALUE;
    private long frames;
    private long damagedFrames;
    private long blocks;
    private long badBlocks;
    private long correctedOctets;
    private double clockPpm = Double.NaN;
    private @Nullable TransmitMode streamMode;

    void restrictTo(long start, long end) {
        startSample = start;
        endSample = end;
    }

    /** Counts a new stream on its way to {@code next}. */
    CodeBlockHandler countStream(StreamInfo info, CodeBlockHandler next) {
        streamMode = null;
        return new CodeBlockHandler() {
            private boolean frameInRange;
            private boolean damaged;

            @Override
            public void onFrameStart(long frame, TransmitMode mode, double startNs, double ppm) {
                streamMode = mode;
                clockPpm = ppm;
                frameInRange = isInRange(Math.max(0, Math.round(startNs * info.rateHz() / 1e9)));
                damaged = false;
                next.onFrameStart(frame, mode, startNs, ppm);
            }

            @Override
            public void onBlock(CodeBlock block) {
                damaged |= !block.crcOk();
                if (isInRange(block.sample())) {
                    count(block);
                }
                next.onBlock(block);
            }

            @Override
            public void onFrameEnd(long frame) {
                frames += frameInRange ? 1 : 0;
                damagedFrames += frameInRange && damaged ? 1 : 0;
                next.onFrameEnd(frame);
            }

            @Override
            public void onStreamEnd() {
                next.onStreamEnd();
            }
        };
    }

    /** Counts a block that came in some other way, such as from a packet capture. */
    void count(CodeBlock block) {
        blocks += block.crcOk() ? 1 : 0;
        badBlocks += block.crcOk() ? 0 : 1;
        correctedOctets += block.correctedOctets();
    }

    long frames() {
        return frames;
    }

    /** Frames that hold a bad block. */
    long damagedFrames() {
        return damagedFrames;
    }

    long blocks() {
        return blocks;
    }

    long badBlocks() {
        return badBlocks;
    }

    long correctedOctets() {
        return correctedOctets;
    }

    /** At the latest frame; NaN if there was none. */
    double clockPpm() {
        return clockPpm;
    }

    /** That of the present stream's latest frame. */
    Optional<TransmitMode> streamMode() {
        return Optional.ofNullable(streamMode);
    }

    boolean isInRange(long sample) {
        return sample >= startSample && sample < endSample;
    }
}
