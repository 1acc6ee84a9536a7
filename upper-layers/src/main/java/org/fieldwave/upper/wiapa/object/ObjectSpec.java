package org.fieldwave.upper.wiapa.object;

import java.util.function.DoubleConsumer;
import java.util.function.DoubleSupplier;
import org.fieldwave.upper.wiapa.packet.ObjectKind;

/**
 * An analog object as its device leaves the factory.
 *
 * @param id tells whether it is an input or an output
 * @param name of its value at the gateway
 * @param aggregator which of its head's aggregation objects is to take its values, from 1; 0 for none
 * @param scale an input's values at 0 and at {@link #FULL_SCALE} counts; what an output is held within
 * @param limits outside which it reports an alarm
 * @param sensor gives an input's counts; it is asked once for each value that is published
 * @param actuator takes each value that an output is given
 */
public record ObjectSpec(
        int id,
        String name,
        String unit,
        long periodMs,
        int aggregator,
        Range scale,
        Range limits,
        DoubleSupplier sensor,
        DoubleConsumer actuator) {
    public static final int FULL_SCALE = 0xFFFF;

    /** From one value to another. */
    public record Range(double low, double high) {
        public static final Range ALL = new Range(-Float.MAX_VALUE, Float.MAX_VALUE);
    }

    public boolean isOutput() {
        return ObjectKind.of(id) == ObjectKind.ANALOG_OUTPUT;
    }

    /** Range conversion (10.2.2.2). */
    public double valueOf(double counts) {
        return scale.low + counts * (scale.high - scale.low) / FULL_SCALE;
    }
}
