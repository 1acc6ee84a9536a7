package org.fieldwave.ofdm.demod;

import java.util.Arrays;
import org.agrona.concurrent.UnsafeBuffer;
import org.fieldwave.dsp.autbus.ResourceBlock;
import org.fieldwave.dsp.autbus.WorkingMode;
import org.fieldwave.ofdm.code.ReedSolomon;
import org.fieldwave.ofdm.signal.Spectrum;
import org.jspecify.annotations.Nullable;

/** One side band of one symbol: what is known of it in this frame, and what is remembered from earlier ones. */
final class HalfBand {
    final int symbol;
    Spectrum points;
    float power;

    /** The scheduled resource block that covers it. */
    @Nullable
    ResourceBlock planned;

    /** How well every eighth subcarrier matches the pilots of carrier mode A; 0 if it is not to be tried as such. */
    float combCoherence;

    /** The sender that it is taken to belong to. */
    @Nullable
    Burst burst;

    /** The pilot symbol's burst that it could belong to. */
    @Nullable
    Burst afterPilot;

    /** A bit for each mode that was tried with the burst's present channel. */
    int triedModes;

    /** The mode of {@link #octets}; a guess until a block has passed its CRC. */
    @Nullable
    WorkingMode mode;

    final UnsafeBuffer octets =
            new UnsafeBuffer(new byte[WorkingMode.MAX_BLOCKS_PER_SYMBOL * WorkingMode.MAX_BLOCK_OCTETS]);
    final int[] corrected = new int[WorkingMode.MAX_BLOCKS_PER_SYMBOL];

    /** How it last decoded, in any frame. */
    @Nullable
    WorkingMode lastMode;

    double lastDelaySamples;
    float lastPower;

    HalfBand(int symbol, Spectrum points) {
        this.symbol = symbol;
        this.points = points;
    }

    void begin(Spectrum received) {
        points = received;
        power = 0;
        planned = null;
        combCoherence = 0;
        burst = null;
        afterPilot = null;
        triedModes = 0;
        forgetBlocks(null);
    }

    void forgetBlocks(@Nullable WorkingMode newMode) {
        mode = newMode;
        Arrays.fill(corrected, ReedSolomon.BEYOND_REPAIR);
    }

    boolean isGood(int block) {
        return corrected[block] != ReedSolomon.BEYOND_REPAIR;
    }

    /** Whether a block has passed its CRC, which proves the mode. */
    boolean isProven() {
        return isGood(0) || isGood(1);
    }

    boolean isComplete() {
        return mode != null && isGood(0) && isGood(mode.blocksPerSymbol() - 1);
    }

    /** What the schedule, or else the past, says of its mode. */
    @Nullable
    WorkingMode expectedMode() {
        return planned != null ? planned.mode() : lastMode;
    }
}
