package org.fieldwave.ofdm;

import java.util.ArrayList;
import java.util.List;
import org.fieldwave.dsp.autbus.TransmitMode;
import org.fieldwave.ofdm.demod.ReceivedFrame;

/** The frames that travel with one slot of the ring. They are made when a transmit mode is first seen, and reused. */
final class FrameBatch {
    private final double blockBusSamples;
    private final List<ReceivedFrame> frames = new ArrayList<>();
    private int size;

    FrameBatch(double blockBusSamples) {
        this.blockBusSamples = blockBusSamples;
    }

    void clear() {
        size = 0;
    }

    ReceivedFrame add(TransmitMode mode) {
        if (size < frames.size() && frames.get(size).mode() != mode) {
            frames.subList(size, frames.size()).clear();
        }
        // A fast clock now and then ends one more frame in a block than usual; make room for it from the start.
        int most = Math.max(size + 1, (int) Math.ceil(1.001 * blockBusSamples / mode.frameSamples()));
        while (frames.size() < most) {
            frames.add(new ReceivedFrame(mode));
        }
        return frames.get(size++);
    }

    int size() {
        return size;
    }

    ReceivedFrame get(int index) {
        return frames.get(index);
    }
}
