package org.fieldwave.ofdm.code;

/** Arithmetic in GF(256) by x^8 + x^4 + x^3 + x^2 + 1 (formula 3). */
final class Galois {
    static final int ORDER = 255;

    /** So large that {@link #exp} of any sum with it is 0, which spares products a test. */
    static final int LOG_OF_ZERO = 2 * ORDER + 1;

    private static final byte[] EXP = new byte[2 * LOG_OF_ZERO + 2];
    private static final int[] LOG = new int[ORDER + 1];

    static {
        LOG[0] = LOG_OF_ZERO;
        for (int power = 0, value = 1; power < ORDER; power++) {
            EXP[power] = (byte) value;
            EXP[power + ORDER] = (byte) value;
            LOG[value] = power;
            value = (value << 1) ^ (value >= 0x80 ? 0x11D : 0);
        }
    }

    private Galois() {}

    /** Alpha to a power below twice the order. */
    static int exp(int power) {
        return EXP[power] & 0xFF;
    }

    static int log(int value) {
        return LOG[value];
    }

    static int multiply(int a, int b) {
        return exp(LOG[a] + LOG[b]);
    }

    static int divide(int a, int nonZero) {
        return exp(LOG[a] + ORDER - LOG[nonZero]);
    }

    /** The polynomial with the first {@code terms} coefficients, lowest first, at alpha to the given power. */
    static int evaluate(int[] coefficients, int terms, int power) {
        int sum = 0;
        for (int n = 0, termPower = 0; n < terms; n++) {
            sum ^= exp(LOG[coefficients[n]] + termPower);
            termPower += power;
            termPower -= termPower >= ORDER ? ORDER : 0;
        }
        return sum;
    }
}
