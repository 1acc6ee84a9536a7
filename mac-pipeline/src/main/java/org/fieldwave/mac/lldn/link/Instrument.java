package org.fieldwave.mac.lldn.link;

import java.util.function.LongConsumer;
import java.util.function.LongSupplier;
import org.fieldwave.mac.lldn.frame.Identity;

/**
 * What a device measures and drives. Values are unsigned integers of the identity's size.
 *
 * @param superframesPerReading 1 to be read in every superframe
 * @param output given an actuator's setpoint when it changes
 */
public record Instrument(Identity identity, int superframesPerReading, LongSupplier input, LongConsumer output) {}
