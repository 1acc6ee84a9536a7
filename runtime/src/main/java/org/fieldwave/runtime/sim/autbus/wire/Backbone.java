package org.fieldwave.runtime.sim.autbus.wire;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import org.fieldwave.dsp.model.Cable;

/** The cable's course: a line or a ring, on which each node has a place in metres, and which may be cut. */
public final class Backbone {
    public static final double MAX_METRES = 1000;

    private static final double NS_PER_METRE = Cable.twistedPair(1).delayNs();

    private final OptionalDouble ringM;
    private final double longestM;
    private final List<Double> cutsM = new ArrayList<>();

    /** A line of that length, or a ring of that circumference. */
    public Backbone(double lengthM, boolean ring) {
        longestM = lengthM;
        ringM = ring ? OptionalDouble.of(lengthM) : OptionalDouble.empty();
    }

    public void cut(double atM) {
        cutsM.add(atM);
    }

    public void mend() {
        cutsM.clear();
    }

    double longestDelayNs() {
        return delayNs(longestM);
    }

    static double delayNs(double metres) {
        return metres * NS_PER_METRE;
    }

    /** The length of the shortest unbroken way; infinite if there is none. */
    double wayM(double fromM, double toM) {
        double directM = Math.abs(toM - fromM);
        int between = 0;
        for (int n = 0; n < cutsM.size(); n++) {
            between += cutsM.get(n) > Math.min(fromM, toM) && cutsM.get(n) <= Math.max(fromM, toM) ? 1 : 0;
        }
        boolean around = ringM.isPresent() && between == cutsM.size();
        return Math.min(
                between == 0 ? directM : Double.POSITIVE_INFINITY,
                around ? ringM.getAsDouble() - directM : Double.POSITIVE_INFINITY);
    }

    /** Every unbroken way: on a whole ring, the signal arrives from both sides. */
    List<Double> waysM(double fromM, double toM) {
        double shortestM = wayM(fromM, toM);
        if (ringM.isPresent() && cutsM.isEmpty()) {
            return List.of(shortestM, ringM.getAsDouble() - shortestM);
        }
        return Double.isFinite(shortestM) ? List.of(shortestM) : List.of();
    }
}
