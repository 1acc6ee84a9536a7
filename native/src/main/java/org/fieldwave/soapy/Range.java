package org.fieldwave.soapy;

/** The values that a setting may take. A single value has both ends equal. */
public record Range(double minimum, double maximum) {

    public double nearest(double value) {
        return Math.max(minimum, Math.min(maximum, value));
    }
}
