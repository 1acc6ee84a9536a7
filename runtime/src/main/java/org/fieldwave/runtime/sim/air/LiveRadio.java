package org.fieldwave.runtime.sim.air;

import java.util.LongSummaryStatistics;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.fieldwave.dsp.Frame;
import org.fieldwave.dsp.SampleBlock;
import org.fieldwave.mac.autbus.type.Outcome;
import org.fieldwave.mac.node.Transceiver;
import org.fieldwave.mac.wire.Octets;
import org.fieldwave.runtime.radio.Listener;
import org.fieldwave.runtime.sim.world.EventLoop;
import org.fieldwave.runtime.sim.world.Ledger;
import org.fieldwave.runtime.sim.world.World;
import org.jspecify.annotations.Nullable;

/**
 * A transceiver on a real radio. It receives all the time, and a window only says which frames count. A burst goes to
 * the driver stamped with its time: at once, or after a clear-channel assessment that ends a millisecond before it.
 */
final class LiveRadio implements Transceiver {
    private static final long LEAD_NS = 4_000_000;

    /** In place of a transceiver chip's 192 µs: what a host is given for an acknowledgement too. */
    static final long HOST_TURNAROUND_NS = 1_000_000;

    /** A frame that begins this soon after one of ours has ended is taken as its acknowledgement. */
    private static final long LONGEST_ACK_DELAY_NS = 2_000_000;

    /** How promptly the other end acknowledges, and how often the channel was busy. */
    static final class Statistics {
        private final LongSummaryStatistics ackDelaysNs = new LongSummaryStatistics();

        private long busyChannels;

        void addTo(Ledger ledger) {
            ledger.addFigure("channel_busy", () -> busyChannels);
            ledger.addFigure("acks_heard", ackDelaysNs::getCount);
            ledger.addFigure("ack_delay_min_ns", () -> ackDelaysNs.getCount() == 0 ? 0 : ackDelaysNs.getMin());
            ledger.addFigure("ack_delay_max_ns", () -> ackDelaysNs.getCount() == 0 ? 0 : ackDelaysNs.getMax());
        }
    }

    private final LiveStreams streams;

    private final EventLoop loop;
    private final Ledger ledger;
    private final Monitor monitor;
    private final Statistics statistics;
    private final EventLoop.Event sendEnd;

    private final UnsafeBuffer psdu = new UnsafeBuffer(new byte[MAX_PSDU_OCTETS]);
    private @Nullable Listener listener;
    private boolean listening;
    private int channel;
    private long fromNs;
    private long untilNs;
    private int powerDbm = FULL_POWER_DBM;
    private int length;
    private long atNs;
    private double offsetHz;
    private boolean assessing;
    private Outcome outcome = Outcome.SENT;
    private long sentUntilNs = -LONGEST_ACK_DELAY_NS;

    LiveRadio(World world, LiveStreams streams, Monitor monitor, Statistics statistics) {
        this.streams = streams;

        loop = world.loop();
        ledger = world.ledger();
        this.monitor = monitor;
        this.statistics = statistics;
        sendEnd = loop.newEvent(this::onSendEnd);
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
        streams.tune(channel, fromNs, sentUntilNs);
    }

    @Override
    public void transmit(int channel, long atNs, DirectBuffer psdu, int length, long clearNs) {
        idle();
        this.channel = channel;
        this.atNs = atNs;
        this.length = length;
        this.psdu.putBytes(0, psdu, 0, length);
        long assessFromNs = atNs - HOST_TURNAROUND_NS - clearNs;
        assessing = clearNs > 0 && assessFromNs >= Math.max(loop.nowNs(), sentUntilNs);
        offsetHz =
                atNs > sentUntilNs ? streams.tune(channel, assessing ? assessFromNs : atNs, sentUntilNs) : Double.NaN;
        if (Double.isNaN(offsetHz)) {
            finish(Outcome.LATE);
            return;
        }
        streams.load(Octets.copy(psdu, 0, length), atNs, offsetHz, powerDbm);
        if (assessing) {
            streams.detector.gather(streams.sampleAt(assessFromNs), streams.sampleAt(atNs - HOST_TURNAROUND_NS));
        } else {
            send();
        }
    }

    @Override
    public void idle() {
        listening = false;
        assessing = false;
        sendEnd.cancel();
    }

    @Override
    public long leadNs() {
        return LEAD_NS;
    }

    @Override
    public long turnaroundNs() {
        return HOST_TURNAROUND_NS;
    }

    @Override
    public void setPowerDbm(int dbm) {
        powerDbm = dbm;
    }

    /** Sees each block as soon as it has been read. */
    void onSamples(SampleBlock block) {
        if (assessing && streams.detector.take(block)) {
            if (streams.detector.wasClear(offsetHz)) {
                send();
            } else {
                statistics.busyChannels++;
                finish(Outcome.CHANNEL_BUSY);
            }
        }
    }

    void powerDown() {
        idle();
        listener = null;
    }

    void onFrame(Frame frame) {
        long startNs = streams.networkNs(frame.startNs());
        boolean wanted = listening
                && (!streams.wide || frame.channel() == channel)
                && startNs >= Math.max(fromNs, sentUntilNs)
                && startNs <= untilNs;
        if (wanted && listener != null) {
            listening = false;
            if (frame.checkOk() && startNs - sentUntilNs < LONGEST_ACK_DELAY_NS) {
                statistics.ackDelaysNs.accept(startNs - sentUntilNs);
            }
            listener.onFrame(frame.place(channel, frame.startSample(), frame.endSample(), startNs));
        }
    }

    void onNoFrameBefore(long ns) {
        if (listening && ns > untilNs && listener != null) {
            listening = false;
            listener.onSilence();
        }
    }

    private void send() {
        finish(streams.send() ? Outcome.SENT : Outcome.LATE);
    }

    private void finish(Outcome how) {
        assessing = false;
        outcome = how;
        if (how == Outcome.SENT) {
            sentUntilNs = atNs + Transceiver.durationNs(length);
            monitor.onSent(psdu, length, channel, atNs);
        } else if (how == Outcome.LATE) {
            ledger.countDeadlineMiss();
        }
        sendEnd.setAt(how == Outcome.SENT ? sentUntilNs : atNs);
    }

    /** Only the radio knows whether a burst that it took was in time. */
    private void onSendEnd() {
        for (long late = streams.newlyLate(); late > 0; late--) {
            ledger.countDeadlineMiss();
        }
        if (listener != null) {
            listener.onTransmitted(outcome);
        }
    }
}
