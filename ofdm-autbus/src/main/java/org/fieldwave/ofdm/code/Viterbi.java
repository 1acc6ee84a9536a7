package org.fieldwave.ofdm.code;

import static jdk.incubator.vector.ShortVector.fromArray;
import static jdk.incubator.vector.VectorOperators.ASHR;
import static jdk.incubator.vector.VectorOperators.GE;
import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.LSHR;
import static org.fieldwave.dsp.kernel.Simd.INTS;

import java.util.Arrays;
import java.util.stream.IntStream;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.ShortVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorSpecies;
import org.fieldwave.dsp.autbus.TransmitMode;

/**
 * Decodes a batch of code blocks at once, one in each 16-bit vector lane, so that no value ever changes lanes.
 *
 * <p>A path metric keeps its cost in the upper ten bits and, in the lower six, the state in which the path was six
 * steps ago. Taking the smaller of two metrics therefore also carries the survivor along: no comparison is stored, and
 * the traceback hops six bits at a time.
 */
public final class Viterbi {
    private static final VectorSpecies<Short> SHORTS = ShortVector.SPECIES_PREFERRED.withShape(INTS.vectorShape());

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

    /** As each hop begins, the origins of states s and s + 32 in the two octets of one short. */
    private final short[] origins = new short[MAX_STEPS / HOP_STEPS * METRICS / 2];

    /** The best path's state before each hop, and after the last. */
    private final short[] path = new short[(MAX_STEPS / HOP_STEPS + 1) * BATCH];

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
        int hops = triples * STEPS_PER_THREE_OCTETS / HOP_STEPS;
        for (int state = 0; state < STATES; state++) {
            Arrays.fill(metrics, state * BATCH, (state + 1) * BATCH, state == 0 ? 0 : UNREACHED);
        }
        for (int hop = 0; hop < hops; hop++) {
            findBranches(places, 2 * HOP_STEPS * hop);
            threeSteps(metrics, nextMetrics, 0, hop);
            threeSteps(nextMetrics, metrics, 3 * BRANCHES, hop);
        }
        for (int lane = 0; lane < BATCH; lane++) {
            path[hops * BATCH + lane] = 0;
            path[(hops - 1) * BATCH + lane] = (short) (metrics[lane] & ORIGIN_BITS);
        }
        for (int hop = hops - 1; hop > 1; hop--) {
            traceBack(hop);
        }
        for (int lane = 0; lane < blocks; lane++) {
            spell(lane, triples, octets);
        }
    }

    private static int placeOf(int[] places, int motherBit) {
        if (motherBit >= places.length) {
            return SPARE_WORD * Integer.BYTES + 1;
        }
        return places[motherBit] == BitMap.PUNCTURED ? SPARE_WORD * Integer.BYTES : places[motherBit];
    }

    /** For each step of a hop, the cost of each of the four pairs of bits that it may have sent. */
    private void findBranches(int[] places, int firstBit) {
        for (int step = 0; step < HOP_STEPS; step++) {
            // A soft bit of each block moves to the top of its 16-bit lane, and then down to eight times its value.
            int place = placeOf(places, firstBit + 2 * step);
            int at = (place >> 2) * HALF_BATCH;
            ShortVector a = IntVector.fromArray(INTS, words, at)
                    .lanewise(LSHR, 8 * place)
                    .and(0xFF)
                    .or(IntVector.fromArray(INTS, words, ODD_LANES + at)
                            .lanewise(LSHR, 8 * place)
                            .lanewise(LSHL, 16))
                    .reinterpretAsShorts()
                    .lanewise(LSHL, 8)
                    .lanewise(ASHR, 5)
                    .add((short) (STATES / 2));
            place = placeOf(places, firstBit + 2 * step + 1);
            at = (place >> 2) * HALF_BATCH;
            ShortVector b = IntVector.fromArray(INTS, words, at)
                    .lanewise(LSHR, 8 * place)
                    .and(0xFF)
                    .or(IntVector.fromArray(INTS, words, ODD_LANES + at)
                            .lanewise(LSHR, 8 * place)
                            .lanewise(LSHL, 16))
                    .reinterpretAsShorts()
                    .lanewise(LSHL, 8)
                    .lanewise(ASHR, 5);
            ShortVector same = a.add(b).and(COST_BITS);
            ShortVector differ = a.sub(b).and(COST_BITS);
            same.intoArray(branches, step * BRANCHES);
            differ.neg().intoArray(branches, step * BRANCHES + BATCH);
            differ.intoArray(branches, step * BRANCHES + 2 * BATCH);
            same.neg().intoArray(branches, step * BRANCHES + 3 * BATCH);
        }
    }

    /**
     * Eight states lead to eight others in three steps, so the metrics between them need never leave the registers. As
     * a hop begins, they also give up their origins, take their own state as the next, and count costs from state 0's.
     */
    private void threeSteps(short[] from, short[] to, int at, int hop) {
        ShortVector firstLabel = fromArray(SHORTS, from, 0).and(COST_BITS).neg();
        for (int group = 0; group < STATES / 8; group++) {
            ShortVector a0 = fromArray(SHORTS, from, group * BATCH);
            ShortVector a1 = fromArray(SHORTS, from, (group + 8) * BATCH);
            ShortVector a2 = fromArray(SHORTS, from, (group + 16) * BATCH);
            ShortVector a3 = fromArray(SHORTS, from, (group + 24) * BATCH);
            ShortVector a4 = fromArray(SHORTS, from, (group + 32) * BATCH);
            ShortVector a5 = fromArray(SHORTS, from, (group + 40) * BATCH);
            ShortVector a6 = fromArray(SHORTS, from, (group + 48) * BATCH);
            ShortVector a7 = fromArray(SHORTS, from, (group + 56) * BATCH);

            if (at == 0) {
                int saved = hop * (METRICS / 2) + group * BATCH;
                a0.and(ORIGIN_BITS).or(a4.lanewise(LSHL, 8)).intoArray(origins, saved);
                a1.and(ORIGIN_BITS).or(a5.lanewise(LSHL, 8)).intoArray(origins, saved + 8 * BATCH);
                a2.and(ORIGIN_BITS).or(a6.lanewise(LSHL, 8)).intoArray(origins, saved + 16 * BATCH);
                a3.and(ORIGIN_BITS).or(a7.lanewise(LSHL, 8)).intoArray(origins, saved + 24 * BATCH);
                ShortVector label = firstLabel.add((short) group);
                a0 = a0.and(COST_BITS).add(label);
                label = label.add((short) 8);
                a1 = a1.and(COST_BITS).add(label);
                label = label.add((short) 8);
                a2 = a2.and(COST_BITS).add(label);
                label = label.add((short) 8);
                a3 = a3.and(COST_BITS).add(label);
                label = label.add((short) 8);
                a4 = a4.and(COST_BITS).add(label);
                label = label.add((short) 8);
                a5 = a5.and(COST_BITS).add(label);
                label = label.add((short) 8);
                a6 = a6.and(COST_BITS).add(label);
                label = label.add((short) 8);
                a7 = a7.and(COST_BITS).add(label);
            }

            // Of a step's four butterflies, each has one of two costs or its opposite: `other` is for the other bit A.
            int branch = BRANCH_OF[group];
            ShortVector cost = fromArray(SHORTS, branches, at + branch);
            ShortVector other = fromArray(SHORTS, branches, at + (branch ^ BATCH));
            ShortVector b0 = a0.add(cost).min(a4.sub(cost));
            ShortVector b1 = a0.sub(cost).min(a4.add(cost));
            ShortVector b2 = a1.add(cost).min(a5.sub(cost));
            ShortVector b3 = a1.sub(cost).min(a5.add(cost));
            ShortVector b4 = a2.add(other).min(a6.sub(other));
            ShortVector b5 = a2.sub(other).min(a6.add(other));
            ShortVector b6 = a3.add(other).min(a7.sub(other));
            ShortVector b7 = a3.sub(other).min(a7.add(other));

            branch = BRANCH_OF[2 * group];
            cost = fromArray(SHORTS, branches, at + BRANCHES + branch);
            other = fromArray(SHORTS, branches, at + BRANCHES + (branch ^ BATCH));
            ShortVector c0 = b0.add(cost).min(b4.sub(cost));
            ShortVector c1 = b0.sub(cost).min(b4.add(cost));
            ShortVector c2 = b1.sub(other).min(b5.add(other));
            ShortVector c3 = b1.add(other).min(b5.sub(other));
            ShortVector c4 = b2.add(other).min(b6.sub(other));
            ShortVector c5 = b2.sub(other).min(b6.add(other));
            ShortVector c6 = b3.sub(cost).min(b7.add(cost));
            ShortVector c7 = b3.add(cost).min(b7.sub(cost));

            branch = BRANCH_OF[4 * group];
            cost = fromArray(SHORTS, branches, at + 2 * BRANCHES + branch);
            other = fromArray(SHORTS, branches, at + 2 * BRANCHES + (branch ^ BATCH));
            c0.add(cost).min(c4.sub(cost)).intoArray(to, 8 * group * BATCH);
            c0.sub(cost).min(c4.add(cost)).intoArray(to, (8 * group + 1) * BATCH);
            c1.sub(other).min(c5.add(other)).intoArray(to, (8 * group + 2) * BATCH);
            c1.add(other).min(c5.sub(other)).intoArray(to, (8 * group + 3) * BATCH);
            c2.sub(cost).min(c6.add(cost)).intoArray(to, (8 * group + 4) * BATCH);
            c2.add(cost).min(c6.sub(cost)).intoArray(to, (8 * group + 5) * BATCH);
            c3.add(other).min(c7.sub(other)).intoArray(to, (8 * group + 6) * BATCH);
            c3.sub(other).min(c7.add(other)).intoArray(to, (8 * group + 7) * BATCH);
        }
    }

    /** From each lane's state at this hop, finds that at the one before. Reading all origins beats a load per lane. */
    private void traceBack(int hop) {
        ShortVector state = fromArray(SHORTS, path, hop * BATCH);
        VectorMask<Short> odd = state.and((short) 1).eq((short) 1);
        VectorMask<Short> later = state.and((short) 2).eq((short) 2);
        ShortVector toGo = state.and((short) (STATES / 2 - 4));
        ShortVector pair = state;
        for (int four = 0; four < METRICS / 2; four += 4 * BATCH) {
            int at = hop * (METRICS / 2) + four;
            ShortVector first = fromArray(SHORTS, origins, at).blend(fromArray(SHORTS, origins, at + BATCH), odd);
            ShortVector second =
                    fromArray(SHORTS, origins, at + 2 * BATCH).blend(fromArray(SHORTS, origins, at + 3 * BATCH), odd);
            pair = pair.blend(first.blend(second, later), toGo.eq((short) 0));
            toGo = toGo.sub((short) 4);
        }
        pair.blend(pair.lanewise(LSHR, 8), state.compare(GE, (short) (STATES / 2)))
                .and(ORIGIN_BITS)
                .intoArray(path, (hop - 1) * BATCH);
    }

    /** A state is the last six input bits, so four hops spell three octets. */
    private void spell(int lane, int triples, byte[] octets) {
        for (int triple = 0; triple < triples; triple++) {
            int from = (4 * triple + 1) * BATCH + lane;
            int bits = (path[from] << 18)
                    | (path[from + BATCH] << 12)
                    | (path[from + 2 * BATCH] << 6)
                    | path[from + 3 * BATCH];
            int at = lane * BLOCK_STRIDE + 3 * triple;
            octets[at] = (byte) (bits >> 16);
            octets[at + 1] = (byte) (bits >> 8);
            octets[at + 2] = (byte) bits;
        }
    }
}
