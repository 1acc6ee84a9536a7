package org.fieldwave.runtime.sim.autbus.wire;

import org.agrona.concurrent.UnsafeBuffer;
import org.fieldwave.dsp.autbus.ResourceBlock;
import org.fieldwave.dsp.autbus.SideBand;
import org.fieldwave.dsp.autbus.TransmitMode;
import org.jspecify.annotations.Nullable;

/** A resource block, or a synchronization signal, as it leaves its sender. Times are true. */
final class Burst {
    final Drop sender;
    final TransmitMode mode;
    final double frameStartNs;

    /** How much faster than true time its symbols run. */
    final double rate;

    /** Null for the synchronization signal. */
    final @Nullable ResourceBlock block;

    final UnsafeBuffer octets;

    Burst(Drop sender, TransmitMode mode, double frameStartNs, double rate, @Nullable ResourceBlock block) {
        this.sender = sender;
        this.mode = mode;
        this.frameStartNs = frameStartNs;
        this.rate = rate;
        this.block = block;
        octets = new UnsafeBuffer(new byte[block == null ? 0 : block.capacityOctets()]);
    }

    SideBand band() {
        return block == null ? SideBand.LOWER : block.band();
    }

    /** The downlink subframe's pilot is the second synchronization symbol, which is sent only once. */
    int firstSymbol() {
        if (block == null) {
            return 0;
        }
        return block.band() == SideBand.LOWER
                ? Math.max(TransmitMode.SYNC_SYMBOLS, block.firstSymbol())
                : block.firstSymbol();
    }

    int endSymbol() {
        return block == null ? TransmitMode.SYNC_SYMBOLS : block.endSymbol();
    }

    double symbolStartNs(int symbol) {
        return frameStartNs + symbol * mode.symbolNs() / rate;
    }

    /** Whether it covers more of these symbols of another burst than a prefix can absorb. */
    boolean disturbs(Burst other, int firstSymbol, int endSymbol) {
        double overlapNs = Math.min(symbolStartNs(endSymbol()), other.symbolStartNs(endSymbol))
                - Math.max(symbolStartNs(firstSymbol()), other.symbolStartNs(firstSymbol));
        return !sender.is(other.sender) && band() == other.band() && overlapNs > other.mode.symbolNs() / 3;
    }
}
