package org.fieldwave.runtime.sim.air;

import java.util.BitSet;
import java.util.Optional;
import java.util.SplittableRandom;
import org.fieldwave.runtime.sim.world.Position;
import org.fieldwave.runtime.sim.world.Settings;
import org.fieldwave.runtime.sim.world.Station;
import org.fieldwave.runtime.sim.world.World;

/** A Wi-Fi network, or a jammer of given channels: noise in bursts of a millisecond, at random times. */
final class Interferer {
    static final long BURST_NS = 1_000_000;

    /** Of a Wi-Fi signal's 20 MHz, this much falls into one 802.15.4 receiver's 2 MHz. */
    private static final double WIFI_SHARE = 0.1;

    private final BitSet channels = new BitSet();
    private final double[] milliwatts;
    private final double duty;
    private final long fromNs;
    private final long untilNs;
    private final long salt;

    Interferer(World world, Settings settings, Propagation propagation) {
        settings.integers("channels", 11, 26).forEach(channels::set);
        double share = channels.isEmpty() ? WIFI_SHARE : 1;
        if (channels.isEmpty()) {
            int wifiChannel = settings.integer("wifi_channel", 1, 13);
            channels.set(wifiChannel + 10, wifiChannel + 14);
        }
        duty = settings.number("duty", 0, 1, 0.3);
        fromNs = settings.durationNs("from", 0);
        untilNs = settings.durationNs("until", Long.MAX_VALUE);
        salt = world.newRandom().nextLong();
        Optional<Position> position = Position.read(settings, "position");
        double dbm = position.isPresent()
                ? settings.number("power_dbm", -40, 40, 20)
                : settings.number("level_dbm", -120, 30, -45);
        milliwatts = world.stations().stream()
                .mapToDouble(station -> share
                        * position.map(at -> propagation.milliwattsAt(station, at, dbm))
                                .orElse(Propagation.milliwatts(dbm)))
                .toArray();
    }

    /** What a station hears of it on a channel, if it is on at any time in the span. */
    double milliwatts(Station at, int channel, long startNs, long endNs) {
        if (channels.get(channel)) {
            for (long burst = startNs / BURST_NS; burst * BURST_NS < endNs; burst++) {
                if (isOn(burst)) {
                    return milliwatts[at.index()];
                }
            }
        }
        return 0;
    }

    /** A hash of the burst's number, so that every listener agrees and no event is needed. */
    private boolean isOn(long burst) {
        long startNs = burst * BURST_NS;
        return startNs >= fromNs && startNs < untilNs && new SplittableRandom(salt + burst).nextDouble() < duty;
    }
}
