package org.fieldwave.runtime.sim.air;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.agrona.DirectBuffer;
import org.fieldwave.mac.node.Transceiver;
import org.fieldwave.runtime.sim.world.Station;
import org.fieldwave.runtime.sim.world.World;
import org.jspecify.annotations.Nullable;

/** What is on the air: each channel's recent signals, and the interferers. Channels do not leak into each other. */
final class Band {
    static final int CHANNELS = 27;
    static final double NOISE_MILLIWATTS = Propagation.milliwatts(Transceiver.NOISE_FLOOR_DBM);

    /** Longer than any frame, so a signal is kept for as long as one that it overlapped can be on the air. */
    private static final long MEMORY_NS = 5_000_000;

    private final Propagation propagation;
    private final List<Interferer> interferers;
    private final List<List<Signal>> signals =
            Stream.<List<Signal>>generate(ArrayList::new).limit(CHANNELS).toList();

    Band(World world) {
        propagation = new Propagation(world);
        interferers = world.scenario().tables("interferer").stream()
                .map(settings -> new Interferer(world, settings, propagation))
                .toList();
    }

    Propagation propagation() {
        return propagation;
    }

    /** Oldest first. */
    List<Signal> signalsOn(int channel) {
        return signals.get(channel);
    }

    Signal add(Station sender, int channel, long startNs, DirectBuffer psdu, int length) {
        List<Signal> recent = signals.get(channel);
        Signal signal = !recent.isEmpty() && recent.getFirst().endNs < startNs - MEMORY_NS
                ? recent.removeFirst()
                : new Signal(sender);
        signal.sender = sender;
        signal.channel = channel;
        signal.startNs = startNs;
        signal.endNs = sender.crystal().trueNs(sender.crystal().localNs(startNs) + Transceiver.durationNs(length));
        signal.psdu.putBytes(0, psdu, 0, length);
        signal.length = length;
        signal.hearers.clear();
        recent.add(signal);
        return signal;
    }

    /** The power of every signal that reaches a station at any time in the span, but for {@code wanted}. */
    double otherSignalsMilliwatts(Station at, int channel, long fromNs, long untilNs, @Nullable Signal wanted) {
        double sum = 0;
        List<Signal> recent = signals.get(channel);
        for (int n = 0; n < recent.size(); n++) {
            Signal signal = recent.get(n);
            if (signal != wanted && signal.overlaps(fromNs, untilNs)) {
                sum += propagation.milliwatts(signal.sender, at);
            }
        }
        return sum;
    }

    double interferersMilliwatts(Station at, int channel, long fromNs, long untilNs) {
        double sum = 0;
        for (int n = 0; n < interferers.size(); n++) {
            sum += interferers.get(n).milliwatts(at, channel, fromNs, untilNs);
        }
        return sum;
    }
}
