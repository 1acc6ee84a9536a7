package org.fieldwave.ofdm.link;

import java.util.Arrays;
import org.agrona.concurrent.UnsafeBuffer;
import org.fieldwave.dsp.autbus.CodeBlock;
import org.fieldwave.dsp.autbus.OutgoingFrame;
import org.fieldwave.dsp.autbus.ResourceBlock;
import org.fieldwave.dsp.autbus.SideBand;
import org.fieldwave.dsp.autbus.TransmitMode;
import org.fieldwave.dsp.autbus.WorkingMode;

/** Pseudo-random code blocks that follow from their place alone, so a receiver's output can be checked by itself. */
public final class Traffic {
    private final long seed;
    private final UnsafeBuffer octets = new UnsafeBuffer(
            new byte
                    [TransmitMode.SYMBOLS_PER_FRAME * WorkingMode.MAX_BLOCKS_PER_SYMBOL * WorkingMode.MAX_BLOCK_OCTETS
                            + Long.BYTES]);

    public Traffic(long seed) {
        this.seed = seed;
    }

    /** Adds a resource block to the frame with this number. */
    public void fill(OutgoingFrame frame, long number, ResourceBlock resource) {
        WorkingMode mode = resource.mode();
        int at = 0;
        for (int symbol = resource.firstDataSymbol(); symbol < resource.endSymbol(); symbol++) {
            for (int index = 0; index < mode.blocksPerSymbol(); index++, at += mode.blockOctets()) {
                generate(number, resource.band(), symbol, index, at, mode.blockOctets());
            }
        }
        frame.add(resource, octets, 0, at);
    }

    /** Whether the block holds what {@link #fill} puts in its place. */
    public boolean matches(CodeBlock block) {
        generate(block.frame(), block.band(), block.symbol(), block.index(), 0, block.length());
        return Arrays.equals(
                octets.byteArray(), 0, block.length(), block.octets().byteArray(), 0, block.length());
    }

    private void generate(long frame, SideBand band, int symbol, int index, int at, int length) {
        long place = ((frame * TransmitMode.SYMBOLS_PER_FRAME + symbol) * 2 + band.index()) * 2 + index;
        long state = mix(seed) + (place << 8);
        for (int n = 0; n < length; n += Long.BYTES) {
            octets.putLong(at + n, mix(state + n));
        }
    }

    /** The finalizer of SplitMix64. */
    private static long mix(long value) {
        long mixed = (value ^ (value >>> 30)) * 0xBF58476D1CE4E5B9L;
        mixed = (mixed ^ (mixed >>> 27)) * 0x94D049BB133111EBL;
        return mixed ^ (mixed >>> 31);
    }
}
