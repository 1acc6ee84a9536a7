package org.fieldwave.upper.wirelesshart.port;

/**
 * A device that the gateway can reach.
 *
 * @param tag its long tag; its unique id in hex if it gave none on joining
 */
public record JoinedDevice(long uniqueId, int nickname, String tag) {}
