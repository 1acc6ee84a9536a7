package org.fieldwave.oqpsk;

/** Places a correlation peak between the points of a search grid. */
final class Peak {
    private Peak() {}

    /** The top of the parabola through three neighbouring magnitudes, in grid steps from the middle one. */
    static double offset(double powerBefore, double power, double powerAfter) {
        double before = Math.sqrt(powerBefore);
        double after = Math.sqrt(powerAfter);
        double bend = 2 * Math.sqrt(power) - before - after;
        return bend > 0 ? Math.clamp((after - before) / (2 * bend), -1, 1) : 0;
    }
}
