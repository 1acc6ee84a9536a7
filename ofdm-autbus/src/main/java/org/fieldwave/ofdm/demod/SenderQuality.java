package org.fieldwave.ofdm.demod;

import java.util.List;
import org.fieldwave.dsp.autbus.ResourceBlock;

/**
 * How well one resource block arrived, over all the frames that had it. A modem knows a sender only by the place and
 * the mode in which it sends.
 *
 * @param blocks the code blocks that passed their CRC
 * @param correctedOctets what Reed-Solomon changed in those
 * @param delayNs how much later its symbols arrive than the sync signal's timing says
 * @param snrDb the pilots' Es/N0 over the band
 * @param evmDb the error of the equalized data points against those that were sent; NaN if none decoded
 * @param snrDbBySubcarrier from the band's lowest up
 */
public record SenderQuality(
        ResourceBlock resource,
        long blocks,
        long badBlocks,
        long correctedOctets,
        double delayNs,
        double snrDb,
        double evmDb,
        List<Float> snrDbBySubcarrier,
        List<Float> evmDbBySubcarrier) {}
