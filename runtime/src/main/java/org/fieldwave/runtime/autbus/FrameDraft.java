package org.fieldwave.runtime.autbus;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.agrona.concurrent.UnsafeBuffer;
import org.fieldwave.dsp.autbus.OutgoingFrame;
import org.fieldwave.dsp.autbus.ResourceBlock;
import org.fieldwave.dsp.autbus.SideBand;
import org.fieldwave.dsp.autbus.TransmitMode;
import org.fieldwave.dsp.autbus.WorkingMode;

/** Gathers the code blocks of one frame, in any order, and makes resource blocks of those that adjoin. */
final class FrameDraft {
    private static final int SYMBOLS = TransmitMode.SYMBOLS_PER_FRAME;

    /** The blocks are by index. */
    private record Half(WorkingMode mode, ListedBlock first, Map<Integer, ListedBlock> blocks) {}

    /** For each band, by symbol. */
    private final List<Map<Integer, Half>> halves = List.of(new HashMap<>(), new HashMap<>());

    private final UnsafeBuffer octets =
            new UnsafeBuffer(new byte[SYMBOLS * WorkingMode.MAX_BLOCKS_PER_SYMBOL * WorkingMode.MAX_BLOCK_OCTETS]);

    void put(ListedBlock block, ListedBlock.Place place) {
        WorkingMode mode = place.mode();
        if (block.octets().capacity() > mode.blockOctets()) {
            throw block.refusal(block.octets().capacity() + " octets do not fit a code block of mode " + mode
                    + ", which holds " + mode.blockOctets() + "; split the line, or choose another --mode");
        }
        if (place.band() == SideBand.LOWER && place.symbol() < TransmitMode.SYNC_SYMBOLS) {
            throw block.refusal("symbols 0 and 1 of the lower band are the sync signal's");
        }
        Half half = halves.get(place.band().index())
                .computeIfAbsent(place.symbol(), _ -> new Half(mode, block, new HashMap<>()));
        int index = place.index().orElse(half.blocks.containsKey(0) ? 1 : 0);
        if (half.mode != mode || index >= mode.blocksPerSymbol() || half.blocks.containsKey(index)) {
            throw block.refusal("there is no room for it in " + place.band() + " symbol " + place.symbol()
                    + " of its frame; give --mode to lay the blocks out anew");
        }
        half.blocks.put(index, block);
    }

    /** Moves what was put into the frame. */
    void moveTo(OutgoingFrame frame) {
        for (SideBand band : SideBand.BOTH) {
            Map<Integer, Half> ofBand = halves.get(band.index());
            for (int symbol = 0; symbol < SYMBOLS; symbol++) {
                Half half = ofBand.get(symbol);
                if (half != null) {
                    symbol = moveRun(frame, band, symbol, half);
                }
            }
            ofBand.clear();
        }
    }

    /** Returns the run's last symbol. */
    private int moveRun(OutgoingFrame frame, SideBand band, int firstData, Half head) {
        Map<Integer, Half> ofBand = halves.get(band.index());
        WorkingMode mode = head.mode;
        int first = firstData - (mode.hasPilotSymbol() ? 1 : 0);
        if (first < 0 || frame.blockAt(band, first) != null) {
            throw head.first.refusal("mode " + mode + " needs the symbol before free for its pilot");
        }
        int end = firstData;
        int length = 0;
        for (Half half = head; half != null && half.mode == mode; half = ofBand.get(++end)) {
            octets.setMemory(length, mode.symbolOctets(), (byte) 0);
            for (int index = 0; index < mode.blocksPerSymbol(); index++) {
                ListedBlock block = half.blocks.get(index);
                if (block != null) {
                    octets.putBytes(length, block.octets(), 0, block.octets().capacity());
                }
                length += mode.blockOctets();
            }
        }
        frame.add(new ResourceBlock(band, first, end - first, mode), octets, 0, length);
        return end - 1;
    }
}
