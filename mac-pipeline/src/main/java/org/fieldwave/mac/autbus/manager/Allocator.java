package org.fieldwave.mac.autbus.manager;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.function.Function;
import org.fieldwave.dsp.autbus.SideBand;
import org.fieldwave.dsp.autbus.TransmitMode;
import org.fieldwave.dsp.autbus.WorkingMode;
import org.fieldwave.mac.autbus.plan.BusConfig;
import org.fieldwave.mac.autbus.plan.Channel;
import org.fieldwave.mac.autbus.plan.Extent;

/**
 * Gives out the half-side bands of a cycle, none of them twice. It fills the lower side band first, symbol by symbol
 * across all frames, so that long runs stay free for bulk data and the upper band for periods shorter than a frame.
 */
final class Allocator {
    private static final int SYMBOLS = TransmitMode.SYMBOLS_PER_FRAME;

    /** A channel in more pieces would take too long to announce. */
    private static final int MAX_EXTENTS = 64;

    private final BusConfig config;

    /** For each band and symbol of the cycle: who had it last, and from which frame anybody may have it. */
    private final int[][] owner;

    private final long[][] freeFrom;

    Allocator(BusConfig config) {
        this.config = config;
        owner = new int[2][config.cycleSymbols()];
        freeFrom = new long[2][config.cycleSymbols()];
        hold(config.downlink(), Channel.FOREVER);
        hold(config.randomAccess(), Channel.FOREVER);
        for (int frame = 0; frame < config.cycleFrames(); frame++) {
            mark(SideBand.LOWER, frame * SYMBOLS, TransmitMode.SYNC_SYMBOLS, Channel.DOWNLINK, Channel.FOREVER);
        }
    }

    /** The longest period up to the wanted one that keeps its place in each frame and cycle; 0 if there is none. */
    int periodSymbols(int wantedUs) {
        int period = (int) Math.min(
                config.cycleSymbols(),
                (wantedUs * 1000L + 999) / config.transmitMode().symbolNs());
        while (period > 0
                && (period < SYMBOLS ? SYMBOLS % period : period % SYMBOLS + config.cycleSymbols() % period) != 0) {
            period--;
        }
        return period;
    }

    /** Room for so many octets in each period, in one run if there is one; empty if there is not enough. */
    List<Extent> find(int channelId, int period, int octets, Function<SideBand, WorkingMode> modes, long frame) {
        List<Extent> runs = freeRuns(channelId, period, modes, frame);
        Optional<Extent> single =
                runs.stream().filter(run -> octetsIn(run) >= octets).findFirst();
        if (single.isPresent()) {
            return List.of(cutTo(single.get(), octets));
        }
        runs.sort(Comparator.comparingInt(Allocator::octetsIn).reversed());
        List<Extent> found = new ArrayList<>();
        int missing = octets;
        for (int n = 0; n < Math.min(runs.size(), MAX_EXTENTS) && missing > 0; n++) {
            found.add(cutTo(runs.get(n), missing));
            missing -= octetsIn(found.getLast());
        }
        found.sort(Comparator.comparingInt(Extent::firstSymbol));
        return missing > 0 ? List.of() : found;
    }

    /** All that is free in the cycle, but for a spare, which is taken from the front of each frame in turn. */
    List<Extent> findAll(int channelId, int spareSymbols, Function<SideBand, WorkingMode> modes, long frame) {
        PriorityQueue<Extent> runs = new PriorityQueue<>(inOrderOfUse());
        runs.addAll(freeRuns(channelId, config.cycleSymbols(), modes, frame));
        for (int spared = 0; spared < spareSymbols && !runs.isEmpty(); spared++) {
            Extent run = runs.remove();
            if (run.symbols() > 1) {
                runs.add(new Extent(run.band(), run.mode(), run.firstSymbol() + 1, run.symbols() - 1));
            }
        }
        return runs.stream()
                .filter(run -> octetsIn(run) > 0)
                .sorted(Comparator.comparingInt(Allocator::octetsIn).reversed().thenComparing(inOrderOfUse()))
                .limit(MAX_EXTENTS)
                .sorted(Comparator.comparingInt(Extent::firstSymbol))
                .toList();
    }

    /** Keeps a channel's half-side bands from all other channels until a frame. */
    void hold(Channel channel, long untilFrame) {
        for (Extent extent : channel.extents()) {
            for (int start = extent.firstSymbol(); start < config.cycleSymbols(); start += channel.periodSymbols()) {
                mark(extent.band(), start, extent.symbols(), channel.id(), untilFrame);
            }
        }
    }

    private void mark(SideBand band, int first, int symbols, int channelId, long untilFrame) {
        Arrays.fill(owner[band.index()], first, first + symbols, channelId);
        Arrays.fill(freeFrom[band.index()], first, first + symbols, untilFrame);
    }

    /** The runs that are free in every period, or the channel's own already. None crosses the end of a frame. */
    private List<Extent> freeRuns(int channelId, int period, Function<SideBand, WorkingMode> modes, long frame) {
        List<Extent> runs = new ArrayList<>();
        for (SideBand band : SideBand.BOTH) {
            int length = 0;
            for (int symbol = 0; symbol < period; symbol++) {
                boolean free = isFree(channelId, band, symbol, period, frame);
                length += free ? 1 : 0;
                if (length > 0 && (!free || symbol + 1 == period || (symbol + 1) % SYMBOLS == 0)) {
                    runs.add(new Extent(band, modes.apply(band), symbol + (free ? 1 : 0) - length, length));
                    length = 0;
                }
            }
        }
        runs.removeIf(run -> octetsIn(run) == 0);
        runs.sort(inOrderOfUse());
        return runs;
    }

    private boolean isFree(int channelId, SideBand band, int first, int period, long frame) {
        for (int symbol = first; symbol < config.cycleSymbols(); symbol += period) {
            if (freeFrom[band.index()][symbol] > frame && owner[band.index()][symbol] != channelId) {
                return false;
            }
        }
        return true;
    }

    private static Comparator<Extent> inOrderOfUse() {
        return Comparator.comparing(Extent::band)
                .thenComparingInt(run -> run.firstSymbol() % SYMBOLS)
                .thenComparingInt(Extent::firstSymbol);
    }

    private static Extent cutTo(Extent run, int octets) {
        int needed = Math.ceilDiv(octets, run.mode().symbolOctets()) + pilotsOf(run);
        return new Extent(run.band(), run.mode(), run.firstSymbol(), Math.min(run.symbols(), needed));
    }

    private static int octetsIn(Extent run) {
        return (run.symbols() - pilotsOf(run)) * run.mode().symbolOctets();
    }

    private static int pilotsOf(Extent run) {
        return run.mode().hasPilotSymbol() ? 1 : 0;
    }
}
