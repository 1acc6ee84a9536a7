package org.fieldwave.mac.lldn.link;

import java.util.function.Consumer;
import java.util.random.RandomGenerator;
import org.fieldwave.dsp.Frame;
import org.fieldwave.mac.lldn.frame.ManagementSlots;
import org.fieldwave.mac.lldn.frame.Numbering;
import org.fieldwave.mac.lldn.frame.ShortFrame;
import org.fieldwave.mac.lldn.frame.ShortFrameWriter;
import org.fieldwave.mac.node.Transceiver;

/** A transceiver that passes only well-formed frames, and whose every order says what to do after it. */
final class Port implements Transceiver.Listener {
    private static final long ASSESSMENT_NS = 128_000;

    /** Is offered each frame in a window. */
    interface Reader {
        /** Returns true if it has given the next order; else the window stays open. */
        boolean take(ShortFrame frame, long startNs);
    }

    final ShortFrameWriter writer = new ShortFrameWriter();

    private final ShortFrame view = new ShortFrame(Numbering.PROPOSAL);
    private final Transceiver radio;
    private final RandomGenerator random;
    private final Consumer<Trouble> troubles;
    private Reader reader = (_, _) -> false;
    private Runnable next = () -> {};
    private int channel;
    private long fromNs;
    private long untilNs;
    private boolean sent;

    private Port(Transceiver radio, RandomGenerator random, Consumer<Trouble> troubles) {
        this.radio = radio;
        this.random = random;
        this.troubles = troubles;
    }

    static Port on(Transceiver radio, RandomGenerator random, Consumer<Trouble> troubles) {
        Port port = new Port(radio, random, troubles);
        radio.setListener(port);
        return port;
    }

    int channel() {
        return channel;
    }

    /** For the orders to come. */
    void tune(int channel) {
        this.channel = channel;
    }

    long leadNs() {
        return radio.leadNs();
    }

    void count(Trouble trouble) {
        troubles.accept(trouble);
    }

    void listen(long fromNs, long untilNs, Reader reader, Runnable onSilence) {
        this.fromNs = fromNs;
        this.untilNs = untilNs;
        this.reader = reader;
        next = onSilence;
        radio.listen(channel, fromNs, untilNs);
    }

    /** Sends what the writer holds. */
    void send(long atNs, Runnable then) {
        next = then;
        radio.transmit(channel, atNs, writer.psdu(), writer.length(), 0);
    }

    /** Sends what the writer holds in a shared slot, by slotted CSMA, if it can end by {@code endNs}. */
    void contend(long startNs, long endNs, Runnable then) {
        fromNs = startNs;
        untilNs = endNs - Transceiver.durationNs(writer.length());
        next = then;
        backOff();
    }

    /** Whether the last frame went out. */
    boolean wasSent() {
        return sent;
    }

    /** At least one period, so that the assessment falls inside the slot. */
    private void backOff() {
        long periods = (untilNs - fromNs) / ManagementSlots.BACKOFF_PERIOD_NS;
        if (periods < 1) {
            sent = false;
            next.run();
            return;
        }
        fromNs += (1 + random.nextLong(periods)) * ManagementSlots.BACKOFF_PERIOD_NS;
        radio.transmit(channel, fromNs, writer.psdu(), writer.length(), ASSESSMENT_NS);
    }

    @Override
    public void onFrame(Frame frame) {
        if (!frame.checkOk()) {
            count(Trouble.BAD_CHECKS);
        } else if (!view.wrap(frame) || !view.isWellFormed()) {
            count(Trouble.MALFORMED_FRAMES);
        } else if (reader.take(view, frame.startNs())) {
            return;
        }
        radio.listen(channel, fromNs, untilNs);
    }

    @Override
    public void onSilence() {
        next.run();
    }

    @Override
    public void onTransmitted(Transceiver.Outcome outcome) {
        if (outcome == Transceiver.Outcome.CHANNEL_BUSY) {
            count(Trouble.BUSY_CHANNELS);
            backOff();
        } else {
            sent = outcome == Transceiver.Outcome.SENT;
            next.run();
        }
    }
}
