package org.fieldwave.sdr;

/**
 * What became of the bursts that were sent.
 *
 * @param bursts those that the driver took whole
 * @param late those that reached the radio after their time, which then does not send them
 * @param underflows how often the radio ran out of samples within a burst
 * @param failed bursts that the driver did not take, and packets lost on the way to the radio
 */
public record TransmitReport(long bursts, long late, long underflows, long failed) {}
