package org.fieldwave.ofdm.sync;

/** A weighted least-squares line. With no points, everything is 0. */
final class LineFit {
    private static final double TINY = 1e-12;

    private double weights;
    private double sumX;
    private double sumY;
    private double sumXx;
    private double sumXy;
    private double sumYy;

    void clear() {
        weights = TINY;
        sumX = 0;
        sumY = 0;
        sumXx = TINY;
        sumXy = 0;
        sumYy = 0;
    }

    void add(double x, double y, double weight) {
        weights += weight;
        sumX += weight * x;
        sumY += weight * y;
        sumXx += weight * x * x;
        sumXy += weight * x * y;
        sumYy += weight * y * y;
    }

    double meanX() {
        return sumX / weights;
    }

    double meanY() {
        return sumY / weights;
    }

    double slope() {
        return (sumXy - sumX * meanY()) / spreadX();
    }

    double slopeThroughZero() {
        return sumXy / sumXx;
    }

    /** The standard error of {@link #slope()}, for weights of 1. */
    double slopeError() {
        return Math.sqrt(scatter() / spreadX());
    }

    double slopeThroughZeroError() {
        return Math.sqrt(scatter() / sumXx);
    }

    double meanYError() {
        return Math.sqrt(scatter() / weights);
    }

    private double spreadX() {
        return sumXx - sumX * meanX();
    }

    private double scatter() {
        return Math.max(0, sumYy - sumY * meanY() - slope() * slope() * spreadX()) / weights;
    }
}
