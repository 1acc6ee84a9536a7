package org.fieldwave.upper.isa100.node;

import java.util.Optional;
import java.util.function.DoubleConsumer;
import java.util.function.DoubleSupplier;

/**
 * What a field device measures and moves. A period of 0 means never.
 *
 * @param measurement sampled once for each publication
 * @param setpointPeriodNs how often setpoints are to be expected, so that the manager can provide for them
 * @param output empty if it takes no setpoint
 * @param downlinkGraph whether packets to it should have more than one way
 */
public record Instrument(
        String unit,
        long publishPeriodNs,
        DoubleSupplier measurement,
        long setpointPeriodNs,
        Optional<DoubleConsumer> output,
        boolean downlinkGraph) {}
