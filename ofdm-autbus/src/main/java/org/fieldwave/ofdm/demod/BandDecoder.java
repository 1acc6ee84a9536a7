package org.fieldwave.ofdm.demod;

import java.util.List;
import java.util.stream.IntStream;
import org.fieldwave.dsp.autbus.ResourceBlock;
import org.fieldwave.dsp.autbus.SideBand;
import org.fieldwave.dsp.autbus.TransmitMode;
import org.fieldwave.dsp.autbus.WorkingMode;
import org.fieldwave.dsp.ring.Constellation;
import org.fieldwave.dsp.ring.Stopwatch;
import org.fieldwave.ofdm.channel.Channel;
import org.fieldwave.ofdm.signal.Spectrum;
import org.fieldwave.ofdm.sync.FrameClock;
import org.jspecify.annotations.Nullable;

/** Finds the code blocks in one side band of each frame of one transmit mode. It must see the frames in order. */
public final class BandDecoder {
    /** Something this far below the sync signal or the other side band may be mere leakage. */
    private static final float LEAKAGE = 1e-4f;

    /** Something this much weaker than what was last decoded in its place is not that sender. */
    private static final float FADED = 0.25f;

    private final SideBand band;
    private final double nsPerSample;
    private final List<HalfBand> halves;
    private final BurstFinder finder;
    private final ModeSearch search;
    private final Remodulator remodulator;
    private final SecondChance secondChance;
    private final QualityMeter meter;

    public BandDecoder(TransmitMode mode, SideBand band, double rateHz) {
        this.band = band;
        nsPerSample = 1e9 / rateHz;
        Spectrum silence = new Spectrum(mode.subcarriersPerBand());
        halves = IntStream.range(0, TransmitMode.SYMBOLS_PER_FRAME)
                .mapToObj(symbol -> new HalfBand(symbol, silence))
                .toList();
        BlockDecoder decoder = new BlockDecoder(mode);
        finder = new BurstFinder(mode, band, halves);
        search = new ModeSearch(mode, halves, decoder);
        remodulator = new Remodulator(mode, band);
        secondChance = new SecondChance(mode, halves, decoder, remodulator);
        meter = new QualityMeter(mode, band, halves, remodulator);
    }

    public void showPointsIn(@Nullable Constellation constellation) {
        meter.showPointsIn(constellation);
    }

    public void decode(ReceivedFrame frame, Stopwatch stopwatch) {
        begin(frame);
        boolean plannedOnly = frame.schedule().exclusive();
        finder.findPilotBursts(frame);
        stopwatch.lap("estimate");
        search.run(plannedOnly, stopwatch);
        finder.findCombBursts();
        do {
            stopwatch.lap("estimate");
            search.run(plannedOnly, stopwatch);
        } while (tryOtherDelays());
        dropFalseCombs(frame);
        search.run(plannedOnly, stopwatch);
        secondChance.run(stopwatch);
        for (int symbol = 0; symbol < halves.size(); symbol++) {
            report(halves.get(symbol), frame);
        }
        measureQuality();
    }

    /** Each resource block that was seen so far. Not to be called while frames are being decoded. */
    public List<SenderQuality> senders() {
        return meter.senders();
    }

    private void begin(ReceivedFrame frame) {
        remodulator.beginFrame();
        for (int symbol = 0; symbol < halves.size(); symbol++) {
            halves.get(symbol).begin(frame.spectrum(band, symbol));
        }
        List<ResourceBlock> planned = frame.schedule().blocksOf(frame.clock().number());
        for (int index = 0; index < planned.size(); index++) {
            ResourceBlock block = planned.get(index);
            if (block.band() == band && block.mode().transmitMode() == frame.mode()) {
                for (int symbol = block.firstSymbol(); symbol < block.endSymbol(); symbol++) {
                    halves.get(symbol).planned = block;
                }
            }
        }
    }

    private boolean tryOtherDelays() {
        boolean any = false;
        for (int index = 0; index < finder.burstCount(); index++) {
            Burst burst = finder.burst(index);
            if (!burst.hasPilotSymbol && burst.mode == null && finder.tryNextDelay(burst)) {
                any = true;
                for (int symbol = burst.firstSymbol; symbol <= burst.lastSymbol; symbol++) {
                    halves.get(symbol).triedModes = 0;
                }
            }
        }
        return any;
    }

    /** What did not decode in carrier mode A stays there, as bad blocks, only if there is good reason. */
    private void dropFalseCombs(ReceivedFrame frame) {
        for (int symbol = 0; symbol < halves.size(); symbol++) {
            HalfBand half = halves.get(symbol);
            Burst burst = half.burst;
            if (burst == null || burst.hasPilotSymbol || burst.mode != null) {
                continue;
            }
            boolean likely = finder.isLikelyComb(half) || (burst.dataSymbols > 1 && half.afterPilot == null);
            if (!likely || isLeakage(half, frame)) {
                half.burst = half.afterPilot;
                half.mode = half.afterPilot == null ? null : half.mode;
            }
        }
    }

    private boolean isLeakage(HalfBand half, ReceivedFrame frame) {
        SideBand other = SideBand.BOTH.get(1 - band.index());
        return half.power
                < LEAKAGE
                        * Math.max(
                                frame.spectrum(SideBand.LOWER, 1).meanPower(),
                                frame.spectrum(other, half.symbol).meanPower());
    }

    private void report(HalfBand half, ReceivedFrame frame) {
        if (half.mode == null && half.lastMode != null && half.power > FADED * half.lastPower) {
            // Its usual sender seems to be there, but the pilots are lost.
            half.mode = half.lastMode;
            half.octets.setMemory(0, half.octets.capacity(), (byte) 0);
        }
        WorkingMode mode = half.mode;
        if (mode == null) {
            return;
        }
        Channel channel = half.burst == null ? null : half.burst.channel;
        FrameClock clock = frame.clock();
        double sample = clock.sampleOf(half.symbol);
        double late = channel == null ? 0 : channel.delaySamples() - FrameClock.windowLead(frame.mode());
        for (int block = 0; block < mode.blocksPerSymbol(); block++) {
            int corrected = Math.max(0, half.corrected[block]);
            frame.addBlock(band, half.symbol)
                    .content(mode, half.octets, block * mode.blockOctets(), half.isGood(block), corrected)
                    .measured(
                            Math.max(0, Math.round(sample)),
                            (sample + late * clock.ratio()) * nsPerSample,
                            channel == null ? Float.NaN : channel.snrDb());
        }
        if (half.isProven() && channel != null) {
            half.lastMode = mode;
            half.lastDelaySamples = channel.delaySamples();
            half.lastPower = half.power;
        }
    }

    /** A burst that did not decode at all is put down to the mode that was likeliest. */
    private void measureQuality() {
        for (int index = 0; index < finder.burstCount(); index++) {
            Burst burst = finder.burst(index);
            HalfBand last = halves.get(burst.lastSymbol);
            WorkingMode mode = burst.mode == null && last.burst == burst ? last.mode : burst.mode;
            if (mode != null && mode.hasPilotSymbol() == burst.hasPilotSymbol) {
                meter.add(burst, mode);
            }
        }
    }
}
