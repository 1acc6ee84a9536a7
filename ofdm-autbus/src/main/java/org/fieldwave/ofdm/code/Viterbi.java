package org.fieldwave.ofdm.code;

import static jdk.incubator.vector.ShortVector.fromArray;

import java.util.Arrays;
import java.util.stream.IntStream;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.ShortVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;
import org.fieldwave.dsp.autbus.TransmitMode;
import org.fieldwave.dsp.kernel.Simd;

/**
 * Decodes a batch of code blocks at once, one in each 16-bit vector lane, so that no value ever changes lanes.
 *
 * <p>A path metric keeps its cost in the upper ten bits and, in the lower six, the state in which the path was six
 * steps ago. Taking the smaller of two metrics therefore also carries the survivor along: no comparison is stored, and
 * the traceback hops six bits at a time.
 */
public final class Viterbi {
    private static final VectorSpecies<Short> SHORTS = ShortVector.SPECIES_PREFERRED.withShape(Simd.INTS.vectorShape());

    /** The blocks in a full batch. A batch takes nearly the same time however many it holds. */
    public static final int BATCH = SHORTS.length();

    /** The octets from one decoded block to the next. */
    public static final int BLOCK_STRIDE = 240;

    /** Soft bits up to this size give branches of at most 28, and 18 such branches fit a metric's ten bits. */
    public static final int MAX_SOFT = 112;

    private static final int STATES = 64;
    private static final int HOP_STEPS = ConvolutionalCode.MEMORY_BITS;
    private static final int STEPS_PER_THREE_OCTETS = 24;
    private static final int MAX_STEPS = Byte.SIZE * BLOCK_STRIDE;
    private static final int MAX_WORDS = 2 * TransmitMode.TM0.subcarriersPerBand();
    private static final short COST_BITS = -STATES;
    private static final short ORIGIN_BITS = STATES - 1;
    private static final short UNREACHED = 12 * 28 * STATES;

    /** A word after the blocks' own, whose octet 0 says nothing and whose octet 1 is a sure 0. */
    private static final int SPARE_WORD = MAX_WORDS;

    private static final int HALF_BATCH = BATCH / 2;
    private static final int ODD_LANES = (MAX_WORDS + 1) * HALF_BATCH;
    private static final int METRICS = STATES * BATCH;
    private static final int BRANCHES = 4 * BATCH;

    /** For each state below 32, where among a step's branches the cost of its input 0 lies. */
    private static final int[] BRANCH_OF = IntStream.range(0, STATES / 2)
            .map(state -> ConvolutionalCode.outputsOf(state << 1) * BATCH)
            .toArray();

    private final int[] words = new int[2 * ODD_LANES];
    private final short[] branches = new short[HOP_STEPS * BRANCHES];
    private final short[] metrics = new short[METRICS];
    private final short[] nextMetrics = new short[METRICS];

    /** For each hop, the origins of states s and s + 32 in the two octets of one short. */
    private final short[] origins = new short[MAX_STEPS / HOP_STEPS * METRICS / 2];

    private final int[] states = new int[BATCH];

    public Viterbi() {
        int spare = (-MAX_SOFT & 0xFF) << 8;
        Arrays.fill(words, SPARE_WORD * HALF_BATCH, ODD_LANES, spare);
        Arrays.fill(words, ODD_LANES + SPARE_WORD * HALF_BATCH, 2 * ODD_LANES, spare);
    }

    /** Puts a block into a lane: its word n, four signed soft bits, is {@code softWords[picks[n]]}. */
    public void load(int lane, int[] softWords, int[] picks) {
        int at = (lane & 1) * ODD_LANES + (lane >> 1);
        for (int n = 0; n < picks.length; n++) {
            words[at + n * HALF_BATCH] = softWords[picks[n]];
        }
    }

    /**
     * Decodes the first {@code blocks} lanes, whose encoders began and ended in state 0.
     *
     * @param places for each mother bit, its octet among the block's words, or {@link BitMap#PUNCTURED}
     * @param octets gets the bits of lane n from {@code n * BLOCK_STRIDE}
     */
    public void decode(int[] places, int blocks, byte[] octets) {
        int triples = Math.ceilDiv(places.length / 2, STEPS_PER_THREE_OCTETS);
        for (int state = 0; state < STATES; state++) {
            Arrays.fill(metrics, state * BATCH, (state + 1) * BATCH, (short) (state == 0 ? 0 : UNREACHED | state));
        }
        for (int hop = 0; hop < triples * STEPS_PER_THREE_OCTETS / HOP_STEPS; hop++) {
            for (int step = 0; step < HOP_STEPS; step++) {
                int bit = 2 * (hop * HOP_STEPS + step);
                findBranches(placeOf(places, bit), placeOf(places, bit + 1), step * BRANCHES);
            }
            threeSteps(metrics, nextMetrics, 0);
            threeSteps(nextMetrics, metrics, 3 * BRANCHES);
            endHop(hop);
        }
        Arrays.fill(states, 0);
        for (int triple = triples - 1; triple >= 0; triple--) {
            traceBack(triple, blocks, octets);
        }
    }

    private static int placeOf(int[] places, int motherBit) {
        if (motherBit >= places.length) {
            return SPARE_WORD * Integer.BYTES + 1;
        }
        return places[motherBit] == BitMap.PUNCTURED ? SPARE_WORD * Integer.BYTES : places[motherBit];
    }

    /** The cost of each of the four pairs of bits that a step may have sent. */
    private void findBranches(int placeA, int placeB, int at) {
        spreadSoftBits(placeA, at);
        spreadSoftBits(placeB, at + BATCH);
        ShortVector a = fromArray(SHORTS, branches, at).add((short) (STATES / 2));
        ShortVector b = fromArray(SHORTS, branches, at + BATCH);
        ShortVector same = a.add(b).and(COST_BITS);
        ShortVector differ = a.sub(b).and(COST_BITS);
        same.intoArray(branches, at);
        differ.neg().intoArray(branches, at + BATCH);
        differ.intoArray(branches, at + 2 * BATCH);
        same.neg().intoArray(branches, at + 3 * BATCH);
    }

    /** Puts one soft bit of every block, times 8, where the branches will go. */
    private void spreadSoftBits(int place, int to) {
        int at = (place >> 2) * HALF_BATCH;
        int toTop = 24 - 8 * (place & 3);
        IntVector even = IntVector.fromArray(Simd.INTS, words, at).lanewise(VectorOperators.LSHL, toTop);
        IntVector odd = IntVector.fromArray(Simd.INTS, words, ODD_LANES + at).lanewise(VectorOperators.LSHL, toTop);
        even.lanewise(VectorOperators.LSHR, 16)
                .or(odd.and(0xFF000000))
                .and(0xFF00FF00)
                .reinterpretAsShorts()
                .lanewise(VectorOperators.ASHR, 5)
                .intoArray(branches, to);
    }

    /** Eight states lead to eight others in three steps, so the metrics between them need never leave the registers. */
    private void threeSteps(short[] from, short[] to, int at) {
        for (int group = 0; group < STATES / 8; group++) {
            ShortVector a0 = fromArray(SHORTS, from, group * BATCH);
            ShortVector a1 = fromArray(SHORTS, from, (group + 8) * BATCH);
            ShortVector a2 = fromArray(SHORTS, from, (group + 16) * BATCH);
            ShortVector a3 = fromArray(SHORTS, from, (group + 24) * BATCH);
            ShortVector a4 = fromArray(SHORTS, from, (group + 32) * BATCH);
            ShortVector a5 = fromArray(SHORTS, from, (group + 40) * BATCH);
            ShortVector a6 = fromArray(SHORTS, from, (group + 48) * BATCH);
            ShortVector a7 = fromArray(SHORTS, from, (group + 56) * BATCH);

            ShortVector cost = fromArray(SHORTS, branches, at + BRANCH_OF[group]);
            ShortVector b0 = a0.add(cost).min(a4.sub(cost));
            ShortVector b1 = a0.sub(cost).min(a4.add(cost));
            cost = fromArray(SHORTS, branches, at + BRANCH_OF[group + 8]);
            ShortVector b2 = a1.add(cost).min(a5.sub(cost));
            ShortVector b3 = a1.sub(cost).min(a5.add(cost));
            cost = fromArray(SHORTS, branches, at + BRANCH_OF[group + 16]);
            ShortVector b4 = a2.add(cost).min(a6.sub(cost));
            ShortVector b5 = a2.sub(cost).min(a6.add(cost));
            cost = fromArray(SHORTS, branches, at + BRANCH_OF[group + 24]);
            ShortVector b6 = a3.add(cost).min(a7.sub(cost));
            ShortVector b7 = a3.sub(cost).min(a7.add(cost));

            cost = fromArray(SHORTS, branches, at + BRANCHES + BRANCH_OF[2 * group]);
            ShortVector c0 = b0.add(cost).min(b4.sub(cost));
            ShortVector c1 = b0.sub(cost).min(b4.add(cost));
            cost = fromArray(SHORTS, branches, at + BRANCHES + BRANCH_OF[2 * group + 1]);
            ShortVector c2 = b1.add(cost).min(b5.sub(cost));
            ShortVector c3 = b1.sub(cost).min(b5.add(cost));
            cost = fromArray(SHORTS, branches, at + BRANCHES + BRANCH_OF[2 * group + 16]);
            ShortVector c4 = b2.add(cost).min(b6.sub(cost));
            ShortVector c5 = b2.sub(cost).min(b6.add(cost));
            cost = fromArray(SHORTS, branches, at + BRANCHES + BRANCH_OF[2 * group + 17]);
            ShortVector c6 = b3.add(cost).min(b7.sub(cost));
            ShortVector c7 = b3.sub(cost).min(b7.add(cost));

            cost = fromArray(SHORTS, branches, at + 2 * BRANCHES + BRANCH_OF[4 * group]);
            c0.add(cost).min(c4.sub(cost)).intoArray(to, 8 * group * BATCH);
            c0.sub(cost).min(c4.add(cost)).intoArray(to, (8 * group + 1) * BATCH);
            cost = fromArray(SHORTS, branches, at + 2 * BRANCHES + BRANCH_OF[4 * group + 1]);
            c1.add(cost).min(c5.sub(cost)).intoArray(to, (8 * group + 2) * BATCH);
            c1.sub(cost).min(c5.add(cost)).intoArray(to, (8 * group + 3) * BATCH);
            cost = fromArray(SHORTS, branches, at + 2 * BRANCHES + BRANCH_OF[4 * group + 2]);
            c2.add(cost).min(c6.sub(cost)).intoArray(to, (8 * group + 4) * BATCH);
            c2.sub(cost).min(c6.add(cost)).intoArray(to, (8 * group + 5) * BATCH);
            cost = fromArray(SHORTS, branches, at + 2 * BRANCHES + BRANCH_OF[4 * group + 3]);
            c3.add(cost).min(c7.sub(cost)).intoArray(to, (8 * group + 6) * BATCH);
            c3.sub(cost).min(c7.add(cost)).intoArray(to, (8 * group + 7) * BATCH);
        }
    }
    /** Saves the origins, labels each path with its present state, and counts costs from that of state 0. */
    private void endHop(int hop) {
        ShortVector lowLabel = fromArray(SHORTS, metrics, 0).and(COST_BITS).neg();
        for (int at = 0; at < METRICS / 2; at += BATCH) {
            ShortVector low = fromArray(SHORTS, metrics, at);
            ShortVector high = fromArray(SHORTS, metrics, at + METRICS / 2);
            low.and(ORIGIN_BITS).or(high.lanewise(VectorOperators.LSHL, 8)).intoArray(origins, hop * METRICS / 2 + at);
            low.and(COST_BITS).add(lowLabel).intoArray(metrics, at);
            high.and(COST_BITS).add(lowLabel).add((short) (STATES / 2)).intoArray(metrics, at + METRICS / 2);
            lowLabel = lowLabel.add((short) 1);
        }
    }

    /** A state is the last six input bits, so four hops spell three octets. */
    private void traceBack(int triple, int blocks, byte[] octets) {
        for (int lane = 0; lane < blocks; lane++) {
            int fourth = states[lane];
            int third = originOf(4 * triple + 3, fourth, lane);
            int second = originOf(4 * triple + 2, third, lane);
            int first = originOf(4 * triple + 1, second, lane);
            states[lane] = originOf(4 * triple, first, lane);
            int at = lane * BLOCK_STRIDE + 3 * triple;
            octets[at] = (byte) ((first << 2) | (second >> 4));
            octets[at + 1] = (byte) ((second << 4) | (third >> 2));
            octets[at + 2] = (byte) ((third << 6) | fourth);
        }
    }

    private int originOf(int hop, int state, int lane) {
        return (origins[hop * (METRICS / 2) + (state & 31) * BATCH + lane] >> ((state & 32) >> 2)) & ORIGIN_BITS;
    }
}
