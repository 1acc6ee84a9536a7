package org.fieldwave.oqpsk;

import org.fieldwave.dsp.SampleBlock;
import org.fieldwave.dsp.StreamInfo;
import org.fieldwave.dsp.kernel.Channelizer;
import org.fieldwave.dsp.kernel.IqBuffer;
import org.fieldwave.dsp.kernel.ResamplingGrid;
import org.fieldwave.dsp.kernel.SampleDecoder;
import org.fieldwave.dsp.ring.Handler;
import org.fieldwave.dsp.ring.Stopwatch;

/**
 * Converts a block and splits it into channels at two samples a chip.
 *
 * <p>One short filter both separates the channels and is the chips' matched filter: a raised cosine 1.25 µs long. It
 * gathers all but 0.02 dB of a half-sine chip, and its side lobes fall much faster than the half-sine's own.
 */
final class FrontEnd implements Handler {
    private static final double FILTER_SECONDS = 1.25e-6;
    private static final double RESOLUTION_SECONDS = 12e-9;

    /** The second moment of the filter, in output samples squared. */
    static final double FILTER_VARIANCE =
            (1.0 / 12 - 1 / (2 * Math.PI * Math.PI)) * Math.pow(FILTER_SECONDS * Chips.RATE_HZ, 2);

    /** The integral of filter times chip; dividing by it makes a chip of a full-scale burst come out as 1. */
    private static final double CHIP_GAIN_SECONDS = 0.4834e-6;

    /** Small enough that the converted samples are still in the cache for the filter. */
    private static final int TILE_SAMPLES = 4096;

    private final ResamplingGrid grid;
    private final SampleDecoder decoder;
    private final Channelizer channelizer;
    private final ChannelBlock[] slots;
    private final IqBuffer tile;
    private final float[] firstPlane;
    private final float[] secondPlane;
    private long invalidValues;

    FrontEnd(StreamInfo info, ChannelPlan plan, boolean swapIq, ChannelBlock[] slots) {
        this.slots = slots;
        grid = grid(info);
        decoder = new SampleDecoder(info.format());
        channelizer = new Channelizer(grid, FrontEnd::filterAt, plan.offsetsHz(), grid.taps() + TILE_SAMPLES);
        tile = new IqBuffer(grid.taps() + TILE_SAMPLES);
        firstPlane = swapIq ? tile.q : tile.i;
        secondPlane = swapIq ? tile.i : tile.q;
    }

    static ResamplingGrid grid(StreamInfo info) {
        return new ResamplingGrid(info.rateHz(), Chips.RATE_HZ, FILTER_SECONDS, RESOLUTION_SECONDS);
    }

    private static double filterAt(double seconds) {
        double cos = Math.cos(Math.PI * seconds / FILTER_SECONDS);
        return Math.abs(seconds) < FILTER_SECONDS / 2 ? cos * cos / CHIP_GAIN_SECONDS : 0;
    }

    @Override
    public void onBlock(SampleBlock block, Stopwatch stopwatch) {
        ChannelBlock out = slots[block.slot()];
        int history = block.historySamples();
        out.firstSample = grid.firstOutputNeeding(block.firstSample());
        out.count = 0;
        decoder.decode(block.memory(), 0, history, firstPlane, secondPlane, 0);
        long invalidBefore = decoder.invalidValues();
        for (int done = 0; done < block.count(); done += TILE_SAMPLES) {
            int count = Math.min(TILE_SAMPLES, block.count() - done);
            decoder.decode(block.memory(), history + done, count, firstPlane, secondPlane, history);
            stopwatch.lap("convert");
            long tileSample = block.firstSample() + done;
            long firstOutput = out.firstSample + out.count;
            int outputs = (int) (grid.firstOutputNeeding(tileSample + count) - firstOutput);
            channelizer.process(tile, tileSample - history, firstOutput, outputs, out.samples, out.count);
            out.count += outputs;
            tile.copyFrom(tile, count, 0, history);
            stopwatch.lap("channelize");
        }
        invalidValues += block.isOverlap() ? 0 : decoder.invalidValues() - invalidBefore;
    }

    long invalidValues() {
        return invalidValues;
    }
}
