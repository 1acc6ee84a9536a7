package org.fieldwave.ofdm.demod;

import java.util.Arrays;
import java.util.List;
import org.fieldwave.dsp.autbus.TransmitMode;
import org.fieldwave.dsp.autbus.WorkingMode;
import org.fieldwave.dsp.ring.Stopwatch;
import org.fieldwave.ofdm.channel.Channel;
import org.fieldwave.ofdm.channel.ChannelEstimator;
import org.fieldwave.ofdm.signal.Spectrum;

/**
 * Tries the blocks that failed once more, with their decoded neighbours as pilots. Those are many and near, so the
 * channel is known better than from the sender's own pilots, and is followed if the sender's clock drifts.
 */
final class SecondChance {
    private static final int FARTHEST_SYMBOLS = 6;
    private static final int MOST_NEIGHBOURS = 6;

    /** One symbol's weak points say little of the noise, so fewer than this leave the subcarriers' weights alone. */
    private static final int NEIGHBOURS_FOR_WEIGHTS = 3;

    /** How much the first estimate counts, in symbols; it steadies the subcarriers whose points were weak. */
    private static final float PRIOR_WEIGHT = 0.1f;

    private final List<HalfBand> halves;
    private final BlockDecoder decoder;
    private final Remodulator remodulator;
    private final ChannelEstimator estimator;
    private final Channel channel;
    private final Spectrum sum;
    private final Spectrum product;
    private final float[] weights;

    /** For each symbol, a bit for each neighbour that its last try used. */
    private final long[] usedNeighbours;

    SecondChance(TransmitMode mode, List<HalfBand> halves, BlockDecoder decoder, Remodulator remodulator) {
        this.halves = halves;
        this.decoder = decoder;
        this.remodulator = remodulator;
        estimator = ChannelEstimator.dense(mode);
        channel = new Channel(mode.subcarriersPerBand());
        sum = new Spectrum(mode.subcarriersPerBand());
        product = new Spectrum(sum.size());
        weights = new float[sum.size()];
        usedNeighbours = new long[halves.size()];
    }

    void run(Stopwatch stopwatch) {
        Arrays.fill(usedNeighbours, 0);
        boolean tried = true;
        while (tried) {
            tried = false;
            // What decodes during a round is used only in the next, so that the size of a batch changes nothing.
            long complete = completeSymbols();
            for (int symbol = 0; symbol < halves.size(); symbol++) {
                tried |= (complete & (1L << symbol)) == 0 && retry(halves.get(symbol), complete, stopwatch);
            }
            decoder.flush(stopwatch);
        }
    }

    private long completeSymbols() {
        long complete = 0;
        for (int symbol = 0; symbol < halves.size(); symbol++) {
            complete |= halves.get(symbol).isComplete() ? 1L << symbol : 0;
        }
        return complete;
    }

    private boolean retry(HalfBand half, long complete, Stopwatch stopwatch) {
        Burst burst = half.burst;
        WorkingMode mode = half.mode;
        long neighbours = neighboursOf(half, complete);
        if (burst == null || mode == null || neighbours == usedNeighbours[half.symbol]) {
            return false;
        }
        usedNeighbours[half.symbol] = neighbours;
        estimateFrom(neighbours, burst.channel);
        stopwatch.lap("estimate");
        Channel forWeights = Long.bitCount(neighbours) < NEIGHBOURS_FOR_WEIGHTS ? burst.channel : channel;
        decoder.submit(half, mode, channel, forWeights.snr(), stopwatch);
        return true;
    }

    private long neighboursOf(HalfBand half, long complete) {
        long found = 0;
        for (int distance = 1; distance <= FARTHEST_SYMBOLS && Long.bitCount(found) < MOST_NEIGHBOURS; distance++) {
            for (int symbol = half.symbol - distance; symbol <= half.symbol + distance; symbol += 2 * distance) {
                if (symbol >= 0 && symbol < halves.size() && halves.get(symbol).burst == half.burst) {
                    found |= complete & (1L << symbol);
                }
            }
        }
        return found;
    }

    /** Least squares on each subcarrier, then the usual smoothing. */
    private void estimateFrom(long neighbours, Channel first) {
        sum.clear();
        sum.setSum(sum, PRIOR_WEIGHT, first.response());
        Arrays.fill(weights, PRIOR_WEIGHT);
        for (long left = neighbours; left != 0; left &= left - 1) {
            HalfBand neighbour = halves.get(Long.numberOfTrailingZeros(left));
            Spectrum sent = remodulator.sent(neighbour);
            product.setConjugateProduct(neighbour.points, sent);
            sum.setSum(sum, 1, product);
            for (int k = 0; k < weights.length; k++) {
                weights[k] += sent.powerAt(k);
            }
        }
        float noiseGain = 0;
        for (int k = 0; k < weights.length; k++) {
            float share = 1 / weights[k];
            sum.re()[k] *= share;
            sum.im()[k] *= share;
            noiseGain += share;
        }
        estimator.estimate(sum, weights.length / noiseGain, first.noise(), first.delaySamples(), channel);
    }
}
