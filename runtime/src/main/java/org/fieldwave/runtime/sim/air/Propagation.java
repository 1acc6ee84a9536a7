package org.fieldwave.runtime.sim.air;

import java.util.Arrays;
import java.util.List;
import org.fieldwave.mac.node.Transceiver;
import org.fieldwave.runtime.sim.world.Position;
import org.fieldwave.runtime.sim.world.Settings;
import org.fieldwave.runtime.sim.world.Station;
import org.fieldwave.runtime.sim.world.World;

/**
 * How well each station hears each other. Stations with positions follow a log-distance law, and {@code [[link]]}
 * tables override it. A station without a position has only its links; with neither anywhere, all hear all.
 */
final class Propagation {
    static final double DEFAULT_LEVEL_DBM = -60;

    private static final double LOSS_AT_ONE_METRE_DB = 40;

    private final double exponent;
    private final double[][] milliwatts;
    private final double[][] loss;
    private final double[] sharesOfFullPower;

    Propagation(World world) {
        Settings radio = world.scenario().table("radio");
        double powerDbm = radio.number("power_dbm", -40, 30, 10);
        exponent = radio.number("path_loss_exponent", 1.5, 6, 3);
        List<Station> stations = world.stations();
        List<Settings> links = world.scenario().tables("link");
        boolean unplaced = links.isEmpty()
                && stations.stream().allMatch(each -> each.position().isEmpty());
        milliwatts = new double[stations.size()][stations.size()];
        loss = new double[stations.size()][stations.size()];
        sharesOfFullPower = new double[stations.size()];
        Arrays.fill(sharesOfFullPower, 1);
        for (Station from : stations) {
            for (Station to : stations) {
                milliwatts[from.index()][to.index()] = unplaced
                        ? milliwatts(DEFAULT_LEVEL_DBM)
                        : from.position()
                                .map(at -> milliwattsAt(to, at, powerDbm))
                                .orElse(0.0);
                loss[from.index()][to.index()] = world.loss();
            }
        }
        links.forEach(link -> readLink(world, link));
    }

    static double milliwatts(double dbm) {
        return Math.pow(10, dbm / 10);
    }

    /** What arrives of one station's signal at another. */
    double milliwatts(Station from, Station to) {
        return milliwatts[from.index()][to.index()] * sharesOfFullPower[from.index()];
    }

    void setPowerDbm(Station sender, int dbm) {
        sharesOfFullPower[sender.index()] = milliwatts(dbm - Transceiver.FULL_POWER_DBM);
    }

    /** The chance that a frame is lost, however strong it is. */
    double loss(Station from, Station to) {
        return loss[from.index()][to.index()];
    }

    /** What arrives at a station from a source at some place; nothing if the station has no position. */
    double milliwattsAt(Station station, Position source, double powerDbm) {
        return station.position()
                .map(at -> Math.max(1, at.metresTo(source)))
                .map(metres -> milliwatts(powerDbm - LOSS_AT_ONE_METRE_DB - 10 * exponent * Math.log10(metres)))
                .orElse(0.0);
    }

    private void readLink(World world, Settings link) {
        List<String> names = link.texts("between");
        if (names.size() != 2 || names.get(0).equalsIgnoreCase(names.get(1))) {
            throw link.error("between", "must name two nodes, like [\"A\", \"B\"]");
        }
        int one = world.station(link, "between", names.get(0)).index();
        int other = world.station(link, "between", names.get(1)).index();
        if (link.has("level_dbm") || milliwatts[one][other] == 0) {
            milliwatts[one][other] = milliwatts(link.number("level_dbm", -200, 30, DEFAULT_LEVEL_DBM));
            milliwatts[other][one] = milliwatts[one][other];
        }
        loss[one][other] = 1 - (1 - world.loss()) * (1 - link.number("loss", 0, 1, 0));
        loss[other][one] = loss[one][other];
    }
}
