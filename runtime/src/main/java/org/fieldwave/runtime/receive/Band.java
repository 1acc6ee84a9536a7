package org.fieldwave.runtime.receive;

/** The stretch of spectrum that a radio is asked for. */
public record Band(double rateHz, double centerHz) {}
