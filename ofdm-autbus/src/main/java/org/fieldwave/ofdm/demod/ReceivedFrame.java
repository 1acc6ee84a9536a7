package org.fieldwave.ofdm.demod;

import java.util.Arrays;
import java.util.List;
import org.fieldwave.dsp.autbus.CodeBlock;
import org.fieldwave.dsp.autbus.CodeBlockHandler;
import org.fieldwave.dsp.autbus.ResourceBlock;
import org.fieldwave.dsp.autbus.Schedule;
import org.fieldwave.dsp.autbus.SideBand;
import org.fieldwave.dsp.autbus.TransmitMode;
import org.fieldwave.dsp.autbus.WorkingMode;
import org.fieldwave.ofdm.signal.Spectrum;
import org.fieldwave.ofdm.sync.FrameClock;

/** One frame on its way through the receiver: its clock, then its subcarriers, then its code blocks. */
public final class ReceivedFrame {
    private static final int SYMBOLS = TransmitMode.SYMBOLS_PER_FRAME;
    private static final int PER_SYMBOL = WorkingMode.MAX_BLOCKS_PER_SYMBOL;

    private final TransmitMode mode;
    private final FrameClock clock = new FrameClock();
    private final Spectrum[] spectra = new Spectrum[2 * SYMBOLS];
    private final CodeBlock[] blocks = new CodeBlock[2 * SYMBOLS * PER_SYMBOL];
    private final int[] blockCounts = new int[2 * SYMBOLS];
    private Schedule schedule = Schedule.UNKNOWN;
    private long wantedSymbols;

    public ReceivedFrame(TransmitMode mode) {
        this.mode = mode;
        Arrays.setAll(spectra, _ -> new Spectrum(mode.subcarriersPerBand()));
        Arrays.setAll(blocks, _ -> new CodeBlock());
    }

    public void begin(FrameClock found, Schedule known) {
        clock.copyFrom(found);
        schedule = known;
        Arrays.fill(blockCounts, 0);
        wantedSymbols = known.exclusive() ? (1L << TransmitMode.SYNC_SYMBOLS) - 1 : -1L;
        List<ResourceBlock> planned = known.blocksOf(found.number());
        for (int index = 0; index < planned.size(); index++) {
            ResourceBlock block = planned.get(index);
            wantedSymbols |= (-1L >>> (Long.SIZE - block.symbols())) << block.firstSymbol();
        }
    }

    /** Whether a symbol's subcarriers are needed: it was received, and no exclusive schedule leaves it out. */
    public boolean wants(int symbol) {
        return symbol < clock.symbols() && (wantedSymbols & (1L << symbol)) != 0;
    }

    public TransmitMode mode() {
        return mode;
    }

    public FrameClock clock() {
        return clock;
    }

    public Spectrum spectrum(SideBand band, int symbol) {
        return spectra[place(band, symbol)];
    }

    /** Hands over the blocks by symbol, band and index. */
    public void deliver(CodeBlockHandler handler) {
        for (int symbol = 0; symbol < SYMBOLS; symbol++) {
            for (int band = 0; band < SideBand.BOTH.size(); band++) {
                int place = place(SideBand.BOTH.get(band), symbol);
                for (int index = 0; index < blockCounts[place]; index++) {
                    handler.onBlock(blocks[place * PER_SYMBOL + index]);
                }
            }
        }
    }

    Schedule schedule() {
        return schedule;
    }

    /** The next block of a half-side band, to be filled in. */
    CodeBlock addBlock(SideBand band, int symbol) {
        int place = place(band, symbol);
        int index = blockCounts[place]++;
        return blocks[place * PER_SYMBOL + index].place(clock.number(), symbol, band, index);
    }

    private static int place(SideBand band, int symbol) {
        return band.index() * SYMBOLS + symbol;
    }
}
