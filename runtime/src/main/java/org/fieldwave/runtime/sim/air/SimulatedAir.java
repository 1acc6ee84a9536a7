package org.fieldwave.runtime.sim.air;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.agrona.DirectBuffer;
import org.fieldwave.mac.node.Transceiver;
import org.fieldwave.runtime.sim.world.Station;
import org.fieldwave.runtime.sim.world.World;

/** Brings signals to the radios that listen for them. A radio holds on to the first preamble that it can detect. */
final class SimulatedAir implements Air {
    private static final double DETECTABLE_MILLIWATTS = Propagation.milliwatts(Transceiver.NOISE_FLOOR_DBM - 5);

    /** The most that 802.15.4 allows: 10 dB over its sensitivity of -85 dBm. */
    private static final double BUSY_MILLIWATTS = Propagation.milliwatts(-75);

    /** Until the delimiter, a stronger preamble takes a receiver over. */
    private static final long PREAMBLE_NS = 128_000;

    private final World world;
    private final Band band;
    private final ReceiverModel model;
    private final Monitor monitor;
    private final RandomGenerator random;
    private final List<List<SimulatedRadio>> listeners = Stream.<List<SimulatedRadio>>generate(ArrayList::new)
            .limit(Band.CHANNELS)
            .toList();

    private Consumer<Signal> recorder = _ -> {};

    SimulatedAir(World world) {
        this.world = world;
        band = new Band(world);
        random = world.newRandom();
        model = switch (world.options().medium()) {
            case FRAME -> new ErrorRateModel(band, world.newRandom());
            case IQ -> new ModemModel(band, world.newRandom());
        };
        world.options().sampleFile().ifPresent(file -> world.onStart(() -> record(file)));
        monitor = new Monitor(world);
    }

    @Override
    public Transceiver newTransceiver(Station station) {
        SimulatedRadio radio = new SimulatedRadio(this, station, world);
        station.onPowerLoss(radio::powerDown);
        return radio;
    }

    void addListener(SimulatedRadio radio, int channel) {
        listeners.get(channel).add(radio);
        List<Signal> recent = band.signalsOn(channel);
        for (int n = recent.size() - 1;
                n >= 0 && recent.get(n).startNs == world.loop().nowNs();
                n--) {
            offer(recent.get(n), radio);
        }
    }

    void setPowerDbm(Station sender, int dbm) {
        band.propagation().setPowerDbm(sender, dbm);
    }

    void removeListener(SimulatedRadio radio, int channel) {
        listeners.get(channel).remove(radio);
    }

    /** Whether the channel was clear for the assessment before a transmission that would begin now. */
    boolean wasClear(Station at, int channel, long clearNs) {
        long untilNs = world.loop().nowNs() - Transceiver.TURNAROUND_NS;
        long fromNs = untilNs - clearNs;
        return band.otherSignalsMilliwatts(at, channel, fromNs, untilNs, null)
                        + band.interferersMilliwatts(at, channel, fromNs, untilNs)
                < BUSY_MILLIWATTS;
    }

    Signal begin(Station sender, int channel, DirectBuffer psdu, int length) {
        Signal signal = band.add(sender, channel, world.loop().nowNs(), psdu, length);
        monitor.onSent(psdu, length, channel, signal.startNs);
        recorder.accept(signal);
        List<SimulatedRadio> tuned = listeners.get(channel);
        for (int n = 0; n < tuned.size(); n++) {
            offer(signal, tuned.get(n));
        }
        return signal;
    }

    void end(Signal signal) {
        for (int n = 0; n < signal.hearers.size(); n++) {
            SimulatedRadio radio = signal.hearers.get(n);
            if (radio.hearing() == signal) {
                radio.onSignalEnd(model.receive(signal, radio.station()));
            }
        }
    }

    private Recorder record(Path file) throws IOException {
        Recorder opened = new Recorder(world, file);
        recorder = opened::onSent;
        return opened;
    }

    private void offer(Signal signal, SimulatedRadio radio) {
        Propagation paths = band.propagation();
        Station at = radio.station();
        double milliwatts = paths.milliwatts(signal.sender, at);
        Signal held = radio.hearing();
        boolean free = held == null
                || (signal.startNs - held.startNs < PREAMBLE_NS && milliwatts > paths.milliwatts(held.sender, at));
        if (free
                && milliwatts >= DETECTABLE_MILLIWATTS
                && radio.isOpenAt(signal.startNs)
                && random.nextDouble() >= paths.loss(signal.sender, at)) {
            radio.hear(signal);
            signal.hearers.add(radio);
        }
    }
}
