package org.fieldwave.runtime.sim.world;

/**
 * A station's clock, against true time.
 *
 * @param offsetNs what it reads at true time 0
 * @param ppm how fast it runs
 */
public record Crystal(long offsetNs, double ppm) {
    public static final Crystal PERFECT = new Crystal(0, 0);

    public long localNs(long trueNs) {
        return offsetNs + trueNs + (long) (trueNs * (ppm * 1e-6));
    }

    /** The first true time at which the clock reads {@code localNs} or more. */
    public long trueNs(long localNs) {
        long elapsedNs = localNs - offsetNs;
        long trueNs = elapsedNs - (long) (elapsedNs * (ppm / (1e6 + ppm))) - 2;
        while (localNs(trueNs) < localNs) {
            trueNs++;
        }
        return trueNs;
    }
}
