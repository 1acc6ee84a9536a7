package org.fieldwave.upper.wirelesshart.service;

import java.util.Optional;
import java.util.function.DoubleConsumer;
import java.util.function.DoubleSupplier;
import org.fieldwave.dsp.InputException;
import org.fieldwave.upper.wirelesshart.command.Units;

/**
 * A device variable: a measurement, or a setpoint that hosts write.
 *
 * @param units a HART unit code
 * @param lowerLimit NaN if there is no range
 * @param reading NaN while there is no good value
 */
public record Variable(
        int units, double lowerLimit, double upperLimit, DoubleSupplier reading, Optional<DoubleConsumer> writer) {
    /** A measurement in a unit such as {@code degC}, {@code bar} or {@code %}. */
    public static Variable of(String unit, DoubleSupplier reading) {
        return new Variable(Units.code(unit), Double.NaN, Double.NaN, reading, Optional.empty());
    }

    /** A value that hosts write with command 79, and that reads back as last written. */
    public static Variable setpoint(String unit, DoubleConsumer action) {
        double[] latest = {Double.NaN};
        DoubleConsumer writer = value -> latest[0] = value;
        return new Variable(
                Units.code(unit), Double.NaN, Double.NaN, () -> latest[0], Optional.of(writer.andThen(action)));
    }

    /** A reading outside this range is flagged in the device status, and a setpoint outside it is refused. */
    public Variable within(double lower, double upper) {
        if (!(lower < upper)) {
            throw new InputException(
                    "a range from " + lower + " to " + upper + " is empty; give the lower limit first");
        }
        return new Variable(units, lower, upper, reading, writer);
    }

    boolean isOutOfLimits(double value) {
        return value < lowerLimit || value > upperLimit;
    }
}
