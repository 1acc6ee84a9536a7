package org.fieldwave.runtime.sim.air;

import java.util.Arrays;
import java.util.LongSummaryStatistics;
import org.agrona.DirectBuffer;
import org.fieldwave.dsp.Frame;
import org.fieldwave.dsp.StreamInfo;
import org.fieldwave.mac.node.Transceiver;
import org.fieldwave.mac.wire.Octets;
import org.fieldwave.oqpsk.OqpskBurst;
import org.fieldwave.oqpsk.OqpskPhy;
import org.fieldwave.runtime.radio.Listener;
import org.fieldwave.runtime.sim.world.EventLoop;
import org.fieldwave.runtime.sim.world.Ledger;
import org.fieldwave.runtime.sim.world.World;
import org.jspecify.annotations.Nullable;

/**
 * A transceiver on a real radio. It receives all the time, and a window only says which frames count. A burst goes to
 * the driver at once, stamped with its time; so it cannot be called back, and there is no clear-channel assessment.
 */
final class LiveRadio implements Transceiver {
    private static final long LEAD_NS = 4_000_000;
    private static final long SETTLING_NS = 500_000;
    private static final double AMPLITUDE = 0.7;

    /** A frame that begins this soon after one of ours has ended is taken as its acknowledgement. */
    private static final long LONGEST_ACK_DELAY_NS = 2_000_000;

    /** How promptly the other end acknowledges. */
    static final class Statistics {
        private final LongSummaryStatistics ackDelaysNs = new LongSummaryStatistics();

        void addTo(Ledger ledger) {
            ledger.addFigure("acks_heard", ackDelaysNs::getCount);
            ledger.addFigure("ack_delay_min_ns", () -> ackDelaysNs.getCount() == 0 ? 0 : ackDelaysNs.getMin());
            ledger.addFigure("ack_delay_max_ns", () -> ackDelaysNs.getCount() == 0 ? 0 : ackDelaysNs.getMax());
        }
    }

    private final LiveAir.Streams streams;
    private final StreamInfo info;
    private final EventLoop loop;
    private final Ledger ledger;
    private final Monitor monitor;
    private final Statistics statistics;
    private final EventLoop.Event sendEnd;
    private final float[] i;
    private final float[] q;
    private @Nullable Listener listener;
    private boolean listening;
    private int channel;
    private long fromNs;
    private long untilNs;
    private Outcome outcome = Outcome.SENT;
    private long sentUntilNs = -LONGEST_ACK_DELAY_NS;
    private long lateReports;

    LiveRadio(World world, LiveAir.Streams streams, Monitor monitor, Statistics statistics) {
        this.streams = streams;
        info = streams.info();
        loop = world.loop();
        ledger = world.ledger();
        this.monitor = monitor;
        this.statistics = statistics;
        sendEnd = loop.newEvent(this::onSendEnd);
        i = new float[mostSamples(info)];
        q = new float[i.length];
        lateReports = streams.sender().report().late();
    }

    static int mostSamples(StreamInfo info) {
        return (int) info.sampleAt(Transceiver.durationNs(MAX_PSDU_OCTETS + 1));
    }

    @Override
    public void setListener(Listener listener) {
        this.listener = listener;
    }

    @Override
    public void listen(int channel, long fromNs, long untilNs) {
        idle();
        this.channel = channel;
        this.fromNs = fromNs;
        this.untilNs = untilNs;
        listening = true;
        // If the radio cannot be there in time, the window passes in silence.
        tune(fromNs);
    }

    @Override
    public void transmit(int channel, long atNs, DirectBuffer psdu, int length, long clearNs) {
        idle();
        this.channel = channel;
        long atSample = (long) Math.floor(atNs * info.rateHz() / 1e9);
        double offsetHz = atNs > sentUntilNs ? tune(atNs) : Double.NaN;
        boolean sent = !Double.isNaN(offsetHz) && send(Octets.copy(psdu, 0, length), atNs, atSample, offsetHz);
        outcome = sent ? Outcome.SENT : Outcome.LATE;
        if (sent) {
            sentUntilNs = atNs + Transceiver.durationNs(length);
            monitor.onSent(psdu, length, channel, atNs);
        } else {
            ledger.countDeadlineMiss();
        }
        sendEnd.setAt(sent ? sentUntilNs : atNs);
    }

    @Override
    public void idle() {
        listening = false;
        sendEnd.cancel();
    }

    @Override
    public long leadNs() {
        return LEAD_NS;
    }

    void powerDown() {
        idle();
        listener = null;
    }

    void onFrame(Frame frame) {
        boolean wanted = listening
                && (!streams.wide() || frame.channel() == channel)
                && frame.startNs() >= Math.max(fromNs, sentUntilNs)
                && frame.startNs() <= untilNs;
        if (wanted && listener != null) {
            listening = false;
            if (frame.checkOk() && frame.startNs() - sentUntilNs < LONGEST_ACK_DELAY_NS) {
                statistics.ackDelaysNs.accept(frame.startNs() - sentUntilNs);
            }
            listener.onFrame(frame.place(channel, frame.startSample(), frame.endSample(), frame.startNs()));
        }
    }

    void onNoFrameBefore(long ns) {
        if (listening && ns > untilNs && listener != null) {
            listening = false;
            listener.onSilence();
        }
    }

    private double tune(long forNs) {
        long atNs = Math.max(forNs - SETTLING_NS, sentUntilNs);
        return streams.hopper().tune(OqpskPhy.centerHz(channel), Math.max(0, info.sampleAt(atNs)));
    }

    private boolean send(byte[] psdu, long atNs, long atSample, double offsetHz) {
        int count = (int) info.sampleAt(Transceiver.durationNs(psdu.length) + 2000);
        Arrays.fill(i, 0, count, 0);
        Arrays.fill(q, 0, count, 0);
        OqpskBurst.of(psdu, atNs / 1e9)
                .withAmplitude(AMPLITUDE)
                .withOffsetHz(offsetHz)
                .addTo(i, q, atSample, count, info.rateHz());
        return streams.radio().nowSample() < atSample && streams.sender().send(atSample, i, q, count);
    }

    /** Only the radio knows whether a burst that it took was in time. */
    private void onSendEnd() {
        streams.sender().poll();
        for (long late = streams.sender().report().late(); lateReports < late; lateReports++) {
            ledger.countDeadlineMiss();
        }
        if (listener != null) {
            listener.onTransmitted(outcome);
        }
    }
}
