package org.fieldwave.ofdm.demod;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.fieldwave.dsp.autbus.TransmitMode;
import org.fieldwave.dsp.autbus.WorkingMode;
import org.fieldwave.dsp.ring.Stopwatch;
import org.fieldwave.ofdm.channel.Channel;
import org.fieldwave.ofdm.code.BitMap;
import org.fieldwave.ofdm.code.OuterCode;
import org.fieldwave.ofdm.code.Qam;
import org.fieldwave.ofdm.code.ReedSolomon;
import org.fieldwave.ofdm.code.Viterbi;
import org.fieldwave.ofdm.signal.Spectrum;

/** Decodes half-side bands in the modes that it is told, gathering their code blocks into {@link Viterbi} batches. */
final class BlockDecoder {
    private record Code(Qam qam, BitMap bitMap, OuterCode outer) {}

    private final Map<WorkingMode, Code> codes = new EnumMap<>(WorkingMode.class);
    private final Viterbi viterbi = new Viterbi();
    private final Spectrum equalized;
    private final int[] softWords;
    private final byte[] codewords = new byte[Viterbi.BATCH * Viterbi.BLOCK_STRIDE];
    private final int[] corrected = new int[WorkingMode.MAX_BLOCKS_PER_SYMBOL];
    private final List<HalfBand> batch = new ArrayList<>(Viterbi.BATCH);
    private WorkingMode batchMode;

    BlockDecoder(TransmitMode transmitMode) {
        for (WorkingMode mode : WorkingMode.of(transmitMode)) {
            codes.put(mode, new Code(new Qam(mode.bitsPerPoint()), BitMap.of(mode), new OuterCode(mode)));
        }
        batchMode = WorkingMode.of(transmitMode).getFirst();
        equalized = new Spectrum(transmitMode.subcarriersPerBand());
        softWords = new int[2 * equalized.size()];
    }

    /** The result is in the half-side band after {@link #flush} at the latest. The channel is not needed again. */
    void submit(HalfBand half, WorkingMode mode, Channel channel, float[] snr, Stopwatch stopwatch) {
        int blocks = mode.blocksPerSymbol();
        if (mode != batchMode || (batch.size() + 1) * blocks > Viterbi.BATCH) {
            flush(stopwatch);
            batchMode = mode;
        }
        Code code = code();
        equalized.setProduct(half.points, channel.inverse());
        code.qam.demap(equalized.re(), snr, equalized.size(), softWords, 0);
        code.qam.demap(equalized.im(), snr, equalized.size(), softWords, equalized.size());
        for (int block = 0; block < blocks; block++) {
            viterbi.load(batch.size() * blocks + block, softWords, code.bitMap.axes(block));
        }
        batch.add(half);
        stopwatch.lap("demap");
    }

    void flush(Stopwatch stopwatch) {
        if (batch.isEmpty()) {
            return;
        }
        int blocks = batchMode.blocksPerSymbol();
        viterbi.decode(code().bitMap.places(), batch.size() * blocks, codewords);
        stopwatch.lap("viterbi");
        for (int n = 0; n < batch.size(); n++) {
            finish(batch.get(n), n * blocks * Viterbi.BLOCK_STRIDE);
        }
        batch.clear();
        stopwatch.lap("reed-solomon");
    }

    private void finish(HalfBand half, int at) {
        boolean proven = false;
        for (int block = 0; block < batchMode.blocksPerSymbol(); block++) {
            corrected[block] = code().outer.decode(codewords, at + block * Viterbi.BLOCK_STRIDE);
            proven |= corrected[block] != ReedSolomon.BEYOND_REPAIR;
        }
        Burst burst = Objects.requireNonNull(half.burst);
        if (proven && burst.mode == null) {
            burst.mode = batchMode;
        }
        // Of attempts that fail, the first is kept, being the likeliest, until the sender's mode is known.
        if (half.mode != batchMode && (proven || half.mode == null || burst.mode == batchMode)) {
            half.forgetBlocks(batchMode);
        }
        for (int block = 0; half.mode == batchMode && block < batchMode.blocksPerSymbol(); block++) {
            if (!half.isGood(block)) {
                int octets = batchMode.blockOctets();
                half.octets.putBytes(block * octets, codewords, at + block * Viterbi.BLOCK_STRIDE, octets);
                half.corrected[block] = corrected[block];
            }
        }
    }

    private Code code() {
        return Objects.requireNonNull(codes.get(batchMode));
    }
}
