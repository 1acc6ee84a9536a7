package org.fieldwave.dsp.autbus;

import java.util.Arrays;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.jspecify.annotations.Nullable;

/** What one node sends in one frame: any resource blocks, and the synchronization signal if it manages the bus. */
public final class OutgoingFrame {
    private static final int SYMBOLS = TransmitMode.SYMBOLS_PER_FRAME;
    private static final int SYMBOL_OCTETS = WorkingMode.MAX_BLOCKS_PER_SYMBOL * WorkingMode.MAX_BLOCK_OCTETS;

    private final TransmitMode transmitMode;
    private final @Nullable ResourceBlock[] owners = new ResourceBlock[2 * SYMBOLS];
    private final UnsafeBuffer octets = new UnsafeBuffer(new byte[2 * SYMBOLS * SYMBOL_OCTETS]);
    private boolean sync;

    public OutgoingFrame(TransmitMode transmitMode) {
        this.transmitMode = transmitMode;
    }

    /** Makes the frame silent, for its next use. */
    public OutgoingFrame clear() {
        Arrays.fill(owners, null);
        sync = false;
        return this;
    }

    public OutgoingFrame addSync() {
        sync = true;
        return this;
    }

    /** Copies {@code length} octets into the resource block's code blocks, in order, and fills the rest with zeros. */
    public OutgoingFrame add(ResourceBlock block, DirectBuffer source, int offset, int length) {
        if (block.mode().transmitMode() != transmitMode || length > block.capacityOctets()) {
            throw new IllegalArgumentException(block + " cannot carry " + length + " octets in " + transmitMode);
        }
        for (int symbol = block.firstSymbol(); symbol < block.endSymbol(); symbol++) {
            if (blockAt(block.band(), symbol) != null) {
                throw new IllegalArgumentException(block + " overlaps " + blockAt(block.band(), symbol));
            }
        }
        int first = place(block.band(), block.firstSymbol());
        Arrays.fill(owners, first, first + block.symbols(), block);
        octets.putBytes(first * SYMBOL_OCTETS, source, offset, length);
        octets.setMemory(first * SYMBOL_OCTETS + length, block.capacityOctets() - length, (byte) 0);
        return this;
    }

    public TransmitMode transmitMode() {
        return transmitMode;
    }

    public boolean hasSync() {
        return sync;
    }

    /** The resource block that covers a half-side band, or null where the node has none. */
    public @Nullable ResourceBlock blockAt(SideBand band, int symbol) {
        return owners[place(band, symbol)];
    }

    /** The octets of all resource blocks; see {@link #offsetOf}. */
    public DirectBuffer octets() {
        return octets;
    }

    /** Where in {@link #octets()} the code blocks of one data symbol lie, end to end. */
    public int offsetOf(ResourceBlock block, int symbol) {
        return place(block.band(), block.firstSymbol()) * SYMBOL_OCTETS
                + (symbol - block.firstDataSymbol()) * block.mode().symbolOctets();
    }

    private static int place(SideBand band, int symbol) {
        return band.index() * SYMBOLS + symbol;
    }
}
