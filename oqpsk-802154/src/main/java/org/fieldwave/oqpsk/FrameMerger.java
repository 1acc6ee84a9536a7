package org.fieldwave.oqpsk;

import java.util.Arrays;
import org.fieldwave.dsp.Frame;
import org.fieldwave.dsp.FrameHandler;
import org.fieldwave.dsp.SampleBlock;
import org.fieldwave.dsp.StreamInfo;
import org.fieldwave.dsp.ring.Handler;
import org.fieldwave.dsp.ring.Stopwatch;

/**
 * Joins the channels' frames into one stream, ordered by start and then by channel, and drops ghosts.
 *
 * <p>A ghost is a frame that a spur or an overloaded receiver has copied to another channel: it starts with the real
 * one and is far weaker.
 */
final class FrameMerger implements Handler {
    private static final long GHOST_WINDOW_NS = 2_000;
    private static final float GHOST_WEAKER_DB = 25;

    private final ChannelBlock[] slots;
    private final OqpskReceiver.Options options;
    private final FrameHandler handler;
    private final long ghostWindowSamples;

    /** The first {@link #waiting} are in order; the rest are spare. */
    private final Frame[] frames;

    private int waiting;
    private volatile boolean anyGood;

    FrameMerger(
            StreamInfo info, ChannelBlock[] slots, int capacity, OqpskReceiver.Options options, FrameHandler handler) {
        this.slots = slots;
        this.options = options;
        this.handler = handler;
        ghostWindowSamples = info.sampleAt(GHOST_WINDOW_NS);
        frames = new Frame[capacity];
        Arrays.setAll(frames, _ -> new Frame(OqpskPhy.MAX_PSDU_OCTETS));
    }

    @Override
    public void onBlock(SampleBlock block, Stopwatch stopwatch) {
        long settled = Long.MAX_VALUE;
        for (FrameBatch batch : slots[block.slot()].frames) {
            for (int n = 0; n < batch.size(); n++) {
                offer(batch.get(n));
            }
            settled = Math.min(settled, batch.settledSample);
        }
        long before = settled - ghostWindowSamples;
        while (waiting > 0 && (frames[0].startSample() < before || !options.inOrder())) {
            deliver(frames[0]);
            remove(0);
        }
        handler.onProgress(Math.min(before, block.endSample()));
    }

    boolean hasGoodFrame() {
        return anyGood;
    }

    private void deliver(Frame frame) {
        if (frame.checkOk() && !anyGood) {
            anyGood = true;
        }
        if (frame.checkOk() || options.badFrames()) {
            handler.onFrame(frame);
        }
    }

    private void offer(Frame frame) {
        for (int n = waiting - 1; n >= 0 && frames[n].startSample() >= frame.startSample() - ghostWindowSamples; n--) {
            if (isGhostOf(frame, frames[n])) {
                return;
            }
            if (isGhostOf(frames[n], frame)) {
                remove(n);
            }
        }
        Frame copy = frames[waiting].copyFrom(frame);
        int at = waiting++;
        for (; at > 0 && comesBefore(copy, frames[at - 1]); at--) {
            frames[at] = frames[at - 1];
        }
        frames[at] = copy;
    }

    private void remove(int index) {
        Frame spare = frames[index];
        System.arraycopy(frames, index + 1, frames, index, --waiting - index);
        frames[waiting] = spare;
    }

    private static boolean comesBefore(Frame a, Frame b) {
        return a.startSample() != b.startSample() ? a.startSample() < b.startSample() : a.channel() < b.channel();
    }

    private boolean isGhostOf(Frame weak, Frame strong) {
        return Math.abs(weak.startSample() - strong.startSample()) <= ghostWindowSamples
                && weak.powerDbfs() < strong.powerDbfs() - GHOST_WEAKER_DB
                && (!weak.checkOk() || hasSameOctets(weak, strong));
    }

    private static boolean hasSameOctets(Frame a, Frame b) {
        boolean same = a.length() == b.length();
        for (int n = 0; same && n < a.length(); n++) {
            same = a.octets().getByte(n) == b.octets().getByte(n);
        }
        return same;
    }
}
