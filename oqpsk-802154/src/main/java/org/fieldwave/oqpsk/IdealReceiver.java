package org.fieldwave.oqpsk;

import static org.fieldwave.oqpsk.Chips.PER_SYMBOL;

/** The yardstick: a receiver in white noise that is given the frame's timing and phase, and decides symbol by symbol. */
public final class IdealReceiver {
    private IdealReceiver() {}

    /** The union bound over the code's distances, which is tight where fewer than one frame in ten is lost. */
    public static double frameErrorRate(int psduOctets, double ebN0Db) {
        double chipRatio = Math.pow(10, ebN0Db / 10) * OqpskPhy.BIT_RATE_HZ / OqpskPhy.CHIP_RATE_HZ;
        double symbolErrorRate = 0;
        // Every symbol sees the same distances as symbol 0.
        for (int other = 1; other < Chips.SYMBOLS; other++) {
            int distance = 0;
            for (int chip = 0; chip < PER_SYMBOL; chip++) {
                distance += Chips.BY_SYMBOL[chip] != Chips.BY_SYMBOL[other * PER_SYMBOL + chip] ? 1 : 0;
            }
            symbolErrorRate += gaussianTail(Math.sqrt(2 * distance * chipRatio));
        }
        return -Math.expm1(2 * (psduOctets + 1) * Math.log1p(-Math.min(1, symbolErrorRate)));
    }

    /** Börjesson and Sundberg's form of the Q function, within 0.3 %. */
    private static double gaussianTail(double x) {
        return Math.exp(-x * x / 2) / Math.sqrt(Math.TAU) / (0.661 * x + 0.339 * Math.sqrt(x * x + 5.51));
    }
}
