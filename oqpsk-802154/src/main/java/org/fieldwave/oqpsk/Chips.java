package org.fieldwave.oqpsk;

/** The spreading code (802.15.4-2006 table 24), and the receiver's sampling of it. */
final class Chips {
    static final int SYMBOLS = 16;
    static final int PER_SYMBOL = 32;

    /** Behind the front end, every channel runs at two samples a chip. */
    static final int SAMPLES_PER_CHIP = 2;

    static final int SYMBOL_SAMPLES = PER_SYMBOL * SAMPLES_PER_CHIP;
    static final double RATE_HZ = OqpskPhy.CHIP_RATE_HZ * SAMPLES_PER_CHIP;

    /** Symbols 1 to 7 are symbol 0 delayed by this many chips each, cyclically. */
    static final int SHIFT_CHIPS = 4;

    /** Chip 0 is the top bit. */
    private static final int SYMBOL_0 = 0b1101_1001_1100_0011_0101_0010_0010_1110;

    private static final int ODD_CHIPS = 0x5555_5555;

    /** +1 or -1, as [symbol][chip]. */
    static final float[] BY_SYMBOL = new float[SYMBOLS * PER_SYMBOL];

    static {
        for (int symbol = 0; symbol < SYMBOLS; symbol++) {
            int chips = Integer.rotateRight(SYMBOL_0, SHIFT_CHIPS * (symbol % 8)) ^ (symbol < 8 ? 0 : ODD_CHIPS);
            for (int chip = 0; chip < PER_SYMBOL; chip++) {
                BY_SYMBOL[symbol * PER_SYMBOL + chip] = chips << chip < 0 ? 1 : -1;
            }
        }
    }

    private Chips() {}

    /** Even chips are sent on I, odd ones a quarter turn on, on Q (6.5.2.4). */
    static double axisTurns(int chip) {
        return (chip & 1) / 4.0;
    }
}
