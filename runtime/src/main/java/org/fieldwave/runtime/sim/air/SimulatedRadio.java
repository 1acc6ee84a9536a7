package org.fieldwave.runtime.sim.air;

import java.nio.ByteBuffer;
import java.util.Objects;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.fieldwave.dsp.Frame;
import org.fieldwave.mac.autbus.type.Outcome;
import org.fieldwave.mac.node.Transceiver;
import org.fieldwave.runtime.radio.Listener;
import org.fieldwave.runtime.sim.world.Crystal;
import org.fieldwave.runtime.sim.world.EventLoop;
import org.fieldwave.runtime.sim.world.Ledger;
import org.fieldwave.runtime.sim.world.Station;
import org.fieldwave.runtime.sim.world.World;
import org.jspecify.annotations.Nullable;

/** A station's transceiver in a simulated medium. It turns the node's times into true ones, and back. */
final class SimulatedRadio implements Transceiver {
    private final SimulatedAir air;
    private final Station station;
    private final Crystal crystal;
    private final EventLoop loop;
    private final Ledger ledger;
    private final EventLoop.Event windowEnd;
    private final EventLoop.Event sendStart;
    private final EventLoop.Event sendEnd;
    private final UnsafeBuffer psdu = new UnsafeBuffer(ByteBuffer.allocateDirect(MAX_PSDU_OCTETS));

    private @Nullable Listener listener;
    private int channel;
    private boolean listening;
    private long fromNs;
    private long untilNs;
    private @Nullable Signal hearing;
    private int length;
    private long clearNs;
    private boolean late;
    private @Nullable Signal sending;
    private boolean reportsSending;

    SimulatedRadio(SimulatedAir air, Station station, World world) {
        this.air = air;
        this.station = station;
        crystal = station.crystal();
        loop = world.loop();
        ledger = world.ledger();
        windowEnd = loop.newEvent(this::onWindowEnd);
        sendStart = loop.newEvent(this::onSendStart);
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
        this.fromNs = crystal.trueNs(fromNs);
        this.untilNs = crystal.trueNs(untilNs);
        listening = true;
        windowEnd.setAt(this.untilNs);
        air.addListener(this, channel);
    }

    @Override
    public void transmit(int channel, long atNs, DirectBuffer psdu, int length, long clearNs) {
        idle();
        this.channel = channel;
        this.psdu.putBytes(0, psdu, 0, length);
        this.length = length;
        this.clearNs = clearNs;
        late = atNs < station.nowNs() && crystal.trueNs(atNs) < loop.nowNs();
        sendStart.setAt(crystal.trueNs(atNs));
    }

    @Override
    public void idle() {
        if (listening) {
            listening = false;
            hearing = null;
            air.removeListener(this, channel);
            windowEnd.cancel();
        }
        sendStart.cancel();
        reportsSending = false;
    }

    @Override
    public long leadNs() {
        return 0;
    }

    @Override
    public void setPowerDbm(int dbm) {
        air.setPowerDbm(station, dbm);
    }

    Station station() {
        return station;
    }

    void powerDown() {
        idle();
        setPowerDbm(FULL_POWER_DBM);
        listener = null;
    }

    boolean isOpenAt(long trueNs) {
        return sending == null && trueNs >= fromNs && trueNs <= untilNs;
    }

    @Nullable
    Signal hearing() {
        return hearing;
    }

    void hear(Signal signal) {
        hearing = signal;
        windowEnd.cancel();
    }

    void onSignalEnd(@Nullable Frame frame) {
        if (frame == null) {
            hearing = null;
            windowEnd.setAt(untilNs);
            return;
        }
        idle();
        if (listener != null) {
            listener.onFrame(frame.place(channel, 0, 0, crystal.localNs(frame.startNs())));
        }
    }

    private void onWindowEnd() {
        idle();
        if (listener != null) {
            listener.onSilence();
        }
    }

    private void onSendStart() {
        if (late || sending != null) {
            ledger.countDeadlineMiss();
            report(Outcome.LATE);
        } else if (clearNs > 0 && !air.wasClear(station, channel, clearNs)) {
            report(Outcome.CHANNEL_BUSY);
        } else {
            sending = air.begin(station, channel, psdu, length);
            reportsSending = true;
            sendEnd.setAt(sending.endNs);
        }
    }

    private void onSendEnd() {
        Signal signal = Objects.requireNonNull(sending);
        sending = null;
        air.end(signal);
        if (reportsSending) {
            report(Outcome.SENT);
        }
    }

    private void report(Outcome outcome) {
        if (listener != null) {
            listener.onTransmitted(outcome);
        }
    }
}
