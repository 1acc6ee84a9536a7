package org.fieldwave.oqpsk;

import static org.fieldwave.oqpsk.Chips.SYMBOLS;

import java.util.Arrays;
import org.agrona.MutableDirectBuffer;
import org.fieldwave.dsp.Crc16;

/**
 * Gives a frame that failed its check three more tries, with the runner-up in place of its two most doubtful symbols.
 *
 * <p>Near the limit of sensitivity most lost frames have one wrong symbol, and it won narrowly. Each try could pass the
 * 16-bit check by chance, so tries are few, and none is made on a symbol that won clearly or on a frame that is full of
 * doubt. A frame that was sent with a wrong FCS therefore stays bad.
 */
final class SymbolRepair {
    private static final int CANDIDATES = 2;

    /** The log of the odds for the winner, below which a symbol is doubtful. */
    private static final double DOUBTFUL_LOG_ODDS = 6;

    /** When more wrong symbols than this are to be expected, a passed check would more often be chance. */
    private static final double MAX_EXPECTED_ERRORS = 2;

    private final int[] positions = new int[CANDIDATES];
    private final int[] changes = new int[CANDIDATES];
    private final double[] logOdds = new double[CANDIDATES];

    /**
     * Returns how many symbols were changed to make the check hold, or 0 with the PSDU as it was.
     *
     * @param scores each symbol's 16 correlations
     * @param logOddsPerScore a chip's amplitude over its noise variance
     */
    int attempt(MutableDirectBuffer psdu, int length, float[] scores, double logOddsPerScore) {
        if (findDoubtful(psdu, length, scores, logOddsPerScore) > MAX_EXPECTED_ERRORS) {
            return 0;
        }
        for (int choice = 1; choice < 1 << CANDIDATES; choice++) {
            int mostSure = Integer.SIZE - 1 - Integer.numberOfLeadingZeros(choice);
            if (logOdds[mostSure] >= DOUBTFUL_LOG_ODDS) {
                break;
            }
            toggle(psdu, choice);
            if (Crc16.holds(psdu, 0, length)) {
                return Integer.bitCount(choice);
            }
            toggle(psdu, choice);
        }
        return 0;
    }

    /** Returns the expected number of wrong symbols. */
    private double findDoubtful(MutableDirectBuffer psdu, int length, float[] scores, double logOddsPerScore) {
        Arrays.fill(logOdds, DOUBTFUL_LOG_ODDS);
        double expectedErrors = 0;
        for (int position = 0; position < 2 * length; position++) {
            int at = position * SYMBOLS;
            int winner = (psdu.getByte(position / 2) >> (4 * (position & 1))) & 0xF;
            int runnerUp = winner ^ 1;
            for (int symbol = 0; symbol < SYMBOLS; symbol++) {
                if (symbol != winner && scores[at + symbol] > scores[at + runnerUp]) {
                    runnerUp = symbol;
                }
            }
            double odds = (scores[at + winner] - scores[at + runnerUp]) * logOddsPerScore;
            if (odds < DOUBTFUL_LOG_ODDS) {
                expectedErrors += 1 / (1 + Math.exp(odds));
                keepIfMoreDoubtful(position, winner ^ runnerUp, odds);
            }
        }
        return expectedErrors;
    }

    private void keepIfMoreDoubtful(int position, int change, double odds) {
        for (int rank = CANDIDATES - 1; rank >= 0 && odds < logOdds[rank]; rank--) {
            if (rank + 1 < CANDIDATES) {
                positions[rank + 1] = positions[rank];
                changes[rank + 1] = changes[rank];
                logOdds[rank + 1] = logOdds[rank];
            }
            positions[rank] = position;
            changes[rank] = change;
            logOdds[rank] = odds;
        }
    }

    private void toggle(MutableDirectBuffer psdu, int choice) {
        for (int rank = 0; rank < CANDIDATES; rank++) {
            if (((choice >> rank) & 1) != 0) {
                int octet = positions[rank] / 2;
                psdu.putByte(octet, (byte) (psdu.getByte(octet) ^ (changes[rank] << (4 * (positions[rank] & 1)))));
            }
        }
    }
}
