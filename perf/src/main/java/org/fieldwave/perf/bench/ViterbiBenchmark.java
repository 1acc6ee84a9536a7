package org.fieldwave.perf.bench;

import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import org.fieldwave.dsp.autbus.WorkingMode;
import org.fieldwave.ofdm.code.BitMap;
import org.fieldwave.ofdm.code.Viterbi;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/**
 * Decoded megabits a second on blocks of 1920 bits at rate 1/2, from random soft bits: the job that GNU Radio's decoder
 * is measured on. It includes moving each block into its lane, and the traceback.
 */
@State(Scope.Thread)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
public class ViterbiBenchmark {
    private static final int BLOCKS = 32;
    private static final int BLOCK_BITS = 1920;

    private final Viterbi viterbi = new Viterbi();
    private final BitMap bitMap = BitMap.of(WorkingMode.B1);
    private final int[][] softWords = new int[BLOCKS][bitMap.axes(0).length];
    private final byte[] octets = new byte[Viterbi.BATCH * Viterbi.BLOCK_STRIDE];

    public ViterbiBenchmark() {
        SplittableRandom random = new SplittableRandom(1);
        for (int[] words : softWords) {
            for (int n = 0; n < Integer.BYTES * words.length; n++) {
                words[n / 4] |= (random.nextInt(-Viterbi.MAX_SOFT, Viterbi.MAX_SOFT) & 0xFF) << (8 * (n % 4));
            }
        }
    }

    @Benchmark
    @OperationsPerInvocation(BLOCKS * BLOCK_BITS)
    public byte[] decode() {
        for (int first = 0; first < BLOCKS; first += Viterbi.BATCH) {
            for (int lane = 0; lane < Viterbi.BATCH; lane++) {
                viterbi.load(lane, softWords[first + lane], bitMap.axes(0));
            }
            viterbi.decode(bitMap.places(), Viterbi.BATCH, octets);
        }
        return octets;
    }
}
