package org.fieldwave.ofdm.demod;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.fieldwave.dsp.autbus.ResourceBlock;
import org.fieldwave.dsp.autbus.SideBand;
import org.fieldwave.dsp.autbus.TransmitMode;
import org.fieldwave.dsp.autbus.WorkingMode;
import org.fieldwave.dsp.ring.Constellation;
import org.fieldwave.ofdm.channel.Channel;
import org.fieldwave.ofdm.signal.Spectrum;
import org.fieldwave.ofdm.sync.FrameClock;
import org.jspecify.annotations.Nullable;

/** Adds up the {@link SenderQuality} of each resource block of one side band. */
final class QualityMeter {
    /** Rebuilding a symbol costs a fifth of decoding it, so after this many only one in each frame is measured. */
    private static final int EAGER_SYMBOLS = 512;

    private static final class Sums {
        final float[] snr;
        final float[] error;
        int endSymbol;
        long frames;
        long measuredSymbols;
        long blocks;
        long badBlocks;
        long correctedOctets;
        double delaySamples;
        double bandSnr;

        Sums(int subcarriers) {
            snr = new float[subcarriers];
            error = new float[subcarriers];
        }
    }

    private final TransmitMode transmitMode;
    private final SideBand band;
    private final List<HalfBand> halves;
    private final Remodulator remodulator;
    private final Spectrum error;

    /** By first symbol, then by mode. */
    private final @Nullable Sums[] senders = new Sums[TransmitMode.SYMBOLS_PER_FRAME * WorkingMode.ALL.size()];

    private @Nullable Constellation constellation;

    QualityMeter(TransmitMode transmitMode, SideBand band, List<HalfBand> halves, Remodulator remodulator) {
        this.transmitMode = transmitMode;
        this.band = band;
        this.halves = halves;
        this.remodulator = remodulator;
        error = new Spectrum(transmitMode.subcarriersPerBand());
    }

    void showPointsIn(@Nullable Constellation points) {
        constellation = points;
    }

    /** Counts the half-side bands of a burst that are in the given mode. */
    void add(Burst burst, WorkingMode mode) {
        Sums sums = sumsOf(burst.firstSymbol * WorkingMode.ALL.size() + mode.number());
        sums.frames++;
        sums.delaySamples += burst.channel.delaySamples() - FrameClock.windowLead(transmitMode);
        sums.bandSnr += Math.pow(10, burst.channel.snrDb() / 10);
        float share = 1f / sums.frames;
        for (int k = 0; k < sums.snr.length; k++) {
            sums.snr[k] += share * (burst.channel.snr()[k] - sums.snr[k]);
        }
        long turn = burst.lastSymbol - sums.frames % burst.dataSymbols;
        for (int symbol = burst.firstSymbol; symbol <= burst.lastSymbol; symbol++) {
            HalfBand half = halves.get(symbol);
            if (half.burst == burst && half.mode != null) {
                count(half, half.mode, sums);
                if (half.isComplete() && (sums.measuredSymbols < EAGER_SYMBOLS || symbol == turn)) {
                    measureError(half, burst.channel, sums);
                }
            }
        }
    }

    List<SenderQuality> senders() {
        List<SenderQuality> all = new ArrayList<>();
        for (int key = 0; key < senders.length; key++) {
            Sums sums = senders[key];
            if (sums != null && sums.endSymbol > 0) {
                int first = key / WorkingMode.ALL.size();
                WorkingMode mode = WorkingMode.ALL.get(key % WorkingMode.ALL.size());
                all.add(summarize(new ResourceBlock(band, first, sums.endSymbol - first, mode), sums));
            }
        }
        return all;
    }

    private Sums sumsOf(int key) {
        Sums sums = senders[key];
        if (sums == null) {
            sums = new Sums(error.size());
            senders[key] = sums;
        }
        return sums;
    }

    private static void count(HalfBand half, WorkingMode mode, Sums sums) {
        sums.endSymbol = Math.max(sums.endSymbol, half.symbol + 1);
        for (int block = 0; block < mode.blocksPerSymbol(); block++) {
            if (half.isGood(block)) {
                sums.blocks++;
                sums.correctedOctets += half.corrected[block];
            } else {
                sums.badBlocks++;
            }
        }
    }

    private void measureError(HalfBand half, Channel channel, Sums sums) {
        error.setProduct(half.points, channel.inverse());
        Spectrum sent = remodulator.sent(half);
        error.setSum(error, -1, sent);
        for (int k = 0; constellation != null && k < error.size(); k++) {
            constellation.add(sent.re()[k] + error.re()[k], sent.im()[k] + error.im()[k], error.powerAt(k));
        }
        float share = 1f / ++sums.measuredSymbols;
        for (int k = 0; k < sums.error.length; k++) {
            sums.error[k] += share * (error.powerAt(k) - sums.error[k]);
        }
    }

    private static SenderQuality summarize(ResourceBlock resource, Sums sums) {
        boolean measured = sums.measuredSymbols > 0;
        double meanError = IntStream.range(0, sums.error.length)
                .mapToDouble(k -> sums.error[k])
                .average()
                .orElseThrow();
        return new SenderQuality(
                resource,
                sums.blocks,
                sums.badBlocks,
                sums.correctedOctets,
                sums.delaySamples / sums.frames * 1e9 / TransmitMode.SAMPLE_RATE_HZ,
                decibels(sums.bandSnr / sums.frames),
                measured ? decibels(meanError) : Double.NaN,
                decibels(sums.snr),
                measured ? decibels(sums.error) : List.of());
    }

    private static List<Float> decibels(float[] ratios) {
        return IntStream.range(0, ratios.length)
                .mapToObj(k -> (float) decibels(ratios[k]))
                .toList();
    }

    private static double decibels(double ratio) {
        return 10 * Math.log10(ratio + Spectrum.LEAST_POWER);
    }
}
