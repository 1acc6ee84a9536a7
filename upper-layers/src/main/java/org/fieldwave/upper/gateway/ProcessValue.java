package org.fieldwave.upper.gateway;

/**
 * A reading, as a gateway received it.
 *
 * @param device the device's tag
 * @param variable which of its readings this is, such as "pv"
 * @param unit empty if the protocol does not say
 * @param good whether the device vouches for the value
 * @param timeNs when it arrived, on the gateway's network clock
 */
public record ProcessValue(String device, String variable, double value, String unit, boolean good, long timeNs) {}
