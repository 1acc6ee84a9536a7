package org.fieldwave.ofdm.code;

import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.fieldwave.dsp.autbus.WorkingMode;

/**
 * Where each of a code block's mother bits goes in a half-side band: puncturing, interleaving and spreading (7.7.2.4.2
 * to 7.7.2.6) in one table, which the transmitter and the receiver both read.
 *
 * <p>A block's points have two axes each, I then Q, and an axis has room for four bits, highest first. Bit b of axis a
 * is at place 4a + b.
 */
public final class BitMap {
    /** The place of a mother bit that is not sent. */
    public static final int PUNCTURED = -1;

    static final int PLACES_PER_AXIS = 4;

    private static final Map<WorkingMode, BitMap> OF_MODE = new ConcurrentHashMap<>();

    private final int[] places;
    private final int[][] axes;

    private BitMap(WorkingMode mode) {
        int groups = mode.transmitMode().subcarriersPerBand() / 80;
        int groupPoints = mode.dataSubcarriers() / groups;
        int blockPoints = mode.dataSubcarriers() / mode.blocksPerSymbol();
        int codedBits = blockPoints * mode.bitsPerPoint();
        int groupBits = groupPoints * mode.bitsPerPoint();
        int axisBits = mode.bitsPerPoint() / 2;

        places = new int[2 * mode.codeRate().inputBitsFor(codedBits)];
        Arrays.fill(places, PUNCTURED);
        int[] kept = ConvolutionalCode.keptBits(mode.codeRate(), codedBits);
        for (int n = 0; n < codedBits; n++) {
            int position = n - n % groupBits + interleave(n % groupBits, groupBits, groupPoints / 5, axisBits);
            places[kept[n]] = position / axisBits * PLACES_PER_AXIS + position % axisBits;
        }

        axes = new int[mode.blocksPerSymbol()][2 * blockPoints];
        for (int point = 0; point < mode.dataSubcarriers(); point++) {
            int data = Profile.CURRENT.spreading().dataSubcarrier(point % groupPoints, point / groupPoints, groups);
            int subcarrier = mode.hasPilotSymbol() ? data : betweenPilots(data);
            int[] ofBlock = axes[point / blockPoints];
            ofBlock[2 * (point % blockPoints)] = subcarrier;
            ofBlock[2 * (point % blockPoints) + 1] = mode.transmitMode().subcarriersPerBand() + subcarrier;
        }
    }

    public static BitMap of(WorkingMode mode) {
        return OF_MODE.computeIfAbsent(mode, BitMap::new);
    }

    /** The place of each mother bit, or {@link #PUNCTURED}. Shared; do not change. */
    public int[] places() {
        return places;
    }

    /** For each axis of a block, its index among the band's I values followed by its Q values. Shared too. */
    public int[] axes(int block) {
        return axes[block];
    }

    /** Formulas 8 and 9. */
    private static int interleave(int bit, int groupBits, int columns, int axisBits) {
        int first = groupBits / columns * (bit % columns) + bit / columns;
        return axisBits * (first / axisBits) + (first + groupBits - first * columns / groupBits) % axisBits;
    }

    private static int betweenPilots(int data) {
        int between = Profile.PILOT_SPACING - 1;
        int offset = data % between;
        return data / between * Profile.PILOT_SPACING + offset + (offset >= Profile.CURRENT.pilotOffset() ? 1 : 0);
    }
}
