package org.fieldwave.upper.wirelesshart.service;

import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * Where a block transfer ends (6.3.3): a waveform to fetch, a table or firmware to load, or both.
 *
 * @param source asked for its block when the port is opened
 * @param sink given what was sent, if anything, when the port is closed
 */
public record BlockPort(Supplier<byte[]> source, Consumer<byte[]> sink) {
    public static final int MAX_BLOCK_OCTETS = 1 << 20;
    /** Keeps command 112 within a packet on any route. */
    static final int SEGMENT_OCTETS = 64;
}
