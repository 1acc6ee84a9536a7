package org.fieldwave.runtime.sim.trial;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.fieldwave.dsp.Frame;
import org.fieldwave.mac.node.Transceiver;
import org.fieldwave.runtime.radio.Listener;

/** A radio that hears one frame in ten changed, cut short or swapped for an earlier one, each with a good FCS. */
public record Forger(Transceiver real, RandomGenerator random) implements Transceiver {
    @Override
    public void setListener(Listener listener) {
        List<byte[]> earlier = new ArrayList<>();
        real.setListener(new Listener() {
            @Override
            public void onFrame(Frame frame) {
                earlier.add(frame.toByteArray());
                listener.onFrame(random.nextInt(10) > 0 ? frame : forge(frame, earlier));
            }

            @Override
            public void onSilence() {
                listener.onSilence();
            }

            @Override
            public void onTransmitted(Outcome outcome) {
                listener.onTransmitted(outcome);
            }
        });
    }

    private Frame forge(Frame frame, List<byte[]> earlier) {
        byte[] psdu = frame.toByteArray();
        switch (random.nextInt(4)) {
            case 0 -> psdu = earlier.get(random.nextInt(earlier.size()));
            case 1 -> psdu = Arrays.copyOf(psdu, 1 + random.nextInt(psdu.length));
            default ->
                psdu[random.nextInt(psdu.length)] =
                        (byte) (random.nextBoolean() ? random.nextInt(4) : random.nextInt());
        }
        return new Frame(MAX_PSDU_OCTETS).copyFrom(frame).content(new UnsafeBuffer(psdu), 0, psdu.length, true);
    }

    @Override
    public void listen(int channel, long fromNs, long untilNs) {
        real.listen(channel, fromNs, untilNs);
    }

    @Override
    public void transmit(int channel, long atNs, DirectBuffer psdu, int length, long clearNs) {
        real.transmit(channel, atNs, psdu, length, clearNs);
    }

    @Override
    public void idle() {
        real.idle();
    }

    @Override
    public long leadNs() {
        return real.leadNs();
    }
}
