package org.fieldwave.ofdm.code;

import java.util.Arrays;

/** A shortened systematic Reed-Solomon code with up to 32 parity octets, which come last (7.7.2.4.1). */
public final class ReedSolomon {
    /** What {@link #correct} returns for a word with too many errors. */
    public static final int BEYOND_REPAIR = -1;

    private static final int MAX_PARITY = 32;
    private static final int WORDS = MAX_PARITY / Long.BYTES;
    private static final int FIRST_ROOT = Profile.CURRENT.firstRoot();

    private final int codewordOctets;
    private final int messageOctets;
    private final int parityOctets;

    /** The generator times each octet, highest term first, packed so that one division step is four shifts. */
    private final long[] multiples = new long[256 * WORDS];

    /** For each term of a remainder and each value of its nibbles, what it adds to all syndromes. */
    private final long[] syndromeShares = new long[MAX_PARITY * 2 * 16 * WORDS];

    private final long[] register = new long[WORDS];
    private final int[] syndromes = new int[MAX_PARITY];
    private final int[] locator = new int[MAX_PARITY + 1];
    private final int[] previous = new int[MAX_PARITY + 1];
    private final int[] scratch = new int[MAX_PARITY + 1];
    private final int[] errorPowers = new int[MAX_PARITY];
    private final byte[] locatorValues = new byte[Galois.ORDER];

    public ReedSolomon(int codewordOctets, int messageOctets) {
        this.codewordOctets = codewordOctets;
        this.messageOctets = messageOctets;
        parityOctets = codewordOctets - messageOctets;
        int[] generator = generator(parityOctets);
        for (int n = 0; n < parityOctets; n++) {
            for (int octet = 0; octet < 256; octet++) {
                pack(multiples, octet * WORDS, n, Galois.multiply(octet, generator[n + 1]));
            }
            for (int root = 0; root < parityOctets; root++) {
                int factor = Galois.exp((FIRST_ROOT + root) * (parityOctets - 1 - n) % Galois.ORDER);
                for (int nibble = 0; nibble < 16; nibble++) {
                    pack(syndromeShares, (32 * n + nibble) * WORDS, root, Galois.multiply(nibble, factor));
                    pack(syndromeShares, (32 * n + 16 + nibble) * WORDS, root, Galois.multiply(nibble << 4, factor));
                }
            }
        }
    }

    /** Appends the parity to the message at {@code word[at...]}. */
    public void encode(byte[] word, int at) {
        divide(word, at);
        for (int n = 0; n < parityOctets; n++) {
            word[at + messageOctets + n] = (byte) registerOctet(n);
        }
    }

    /** Mends the codeword at {@code word[at...]} and tells how many octets it changed, or leaves it as it is. */
    public int correct(byte[] word, int at) {
        divide(word, at);
        if (!findSyndromes(word, at + messageOctets)) {
            return 0;
        }
        int errors = findLocator();
        if (2 * errors > parityOctets || findErrorPowers(errors) != errors) {
            return BEYOND_REPAIR;
        }
        removeErrors(word, at, errors);
        return errors;
    }

    /** Leaves the parity that the message calls for in the register. */
    private void divide(byte[] word, int at) {
        long r0 = 0;
        long r1 = 0;
        long r2 = 0;
        long r3 = 0;
        for (int n = 0; n < messageOctets; n++) {
            int row = (((int) (r0 >>> 56) ^ word[at + n]) & 0xFF) * WORDS;
            r0 = ((r0 << 8) | (r1 >>> 56)) ^ multiples[row];
            r1 = ((r1 << 8) | (r2 >>> 56)) ^ multiples[row + 1];
            r2 = ((r2 << 8) | (r3 >>> 56)) ^ multiples[row + 2];
            r3 = (r3 << 8) ^ multiples[row + 3];
        }
        register[0] = r0;
        register[1] = r1;
        register[2] = r2;
        register[3] = r3;
    }

    /** A word and its remainder agree at the generator's roots, and the remainder is much shorter. */
    private boolean findSyndromes(byte[] word, int parityAt) {
        long s0 = 0;
        long s1 = 0;
        long s2 = 0;
        long s3 = 0;
        for (int n = 0; n < parityOctets; n++) {
            int term = registerOctet(n) ^ (word[parityAt + n] & 0xFF);
            int low = (32 * n + (term & 15)) * WORDS;
            int high = (32 * n + 16 + (term >> 4)) * WORDS;
            s0 ^= syndromeShares[low] ^ syndromeShares[high];
            s1 ^= syndromeShares[low + 1] ^ syndromeShares[high + 1];
            s2 ^= syndromeShares[low + 2] ^ syndromeShares[high + 2];
            s3 ^= syndromeShares[low + 3] ^ syndromeShares[high + 3];
        }
        register[0] = s0;
        register[1] = s1;
        register[2] = s2;
        register[3] = s3;
        for (int n = 0; n < parityOctets; n++) {
            syndromes[n] = registerOctet(n);
        }
        return (s0 | s1 | s2 | s3) != 0;
    }

    /** Berlekamp-Massey. Returns the locator's degree. */
    private int findLocator() {
        Arrays.fill(locator, 0);
        locator[0] = 1;
        previous[0] = 1;
        int degree = 0;
        int previousDegree = 0;
        int previousMiss = 1;
        for (int n = 0, shift = 1; n < parityOctets; n++, shift++) {
            int miss = convolveAt(n, degree);
            if (miss == 0) {
                continue;
            }
            System.arraycopy(locator, 0, scratch, 0, degree + 1);
            int factor = Galois.divide(miss, previousMiss);
            for (int term = 0; term <= previousDegree; term++) {
                locator[term + shift] ^= Galois.multiply(factor, previous[term]);
            }
            if (2 * degree <= n) {
                System.arraycopy(scratch, 0, previous, 0, degree + 1);
                previousDegree = degree;
                previousMiss = miss;
                degree = n + 1 - degree;
                shift = 0;
            }
        }
        return degree;
    }

    /** Term n of the locator times the syndromes. */
    private int convolveAt(int n, int degree) {
        int sum = 0;
        for (int term = 0; term <= Math.min(n, degree); term++) {
            sum ^= Galois.multiply(locator[term], syndromes[n - term]);
        }
        return sum;
    }

    /** Chien's search, one term at a time. An error in the octet p places from the end is a root at alpha^-p. */
    private int findErrorPowers(int degree) {
        Arrays.fill(locatorValues, (byte) 1);
        for (int term = 1; term <= degree; term++) {
            if (locator[term] != 0) {
                addTerm(Galois.log(locator[term]), term);
            }
        }
        int found = 0;
        for (int place = 0; place < codewordOctets; place++) {
            if (locatorValues[place] == 0) {
                errorPowers[found++] = place;
            }
        }
        return found;
    }

    private void addTerm(int firstPower, int term) {
        for (int place = 0, power = firstPower; place < codewordOctets; place++) {
            locatorValues[place] ^= (byte) Galois.exp(power);
            power -= term;
            power += (power >> 31) & Galois.ORDER;
        }
    }

    /** Forney's formula. */
    private void removeErrors(byte[] word, int at, int errors) {
        int[] evaluator = scratch;
        int[] derivative = previous;
        for (int n = 0; n < errors; n++) {
            evaluator[n] = convolveAt(n, errors);
            derivative[n] = n % 2 == 0 ? locator[n + 1] : 0;
        }
        for (int n = 0; n < errors; n++) {
            int root = (Galois.ORDER - errorPowers[n]) % Galois.ORDER;
            int value =
                    Galois.divide(Galois.evaluate(evaluator, errors, root), Galois.evaluate(derivative, errors, root));
            int rootShift = Galois.exp(Math.floorMod(root * (FIRST_ROOT - 1), Galois.ORDER));
            word[at + codewordOctets - 1 - errorPowers[n]] ^= (byte) Galois.multiply(value, rootShift);
        }
    }

    private int registerOctet(int n) {
        return (int) (register[n >> 3] >>> (56 - 8 * (n & 7))) & 0xFF;
    }

    private static void pack(long[] table, int row, int n, int octet) {
        table[row + (n >> 3)] |= (long) octet << (56 - 8 * (n & 7));
    }

    /** Highest term first. */
    private static int[] generator(int degree) {
        int[] terms = new int[degree + 1];
        terms[0] = 1;
        for (int root = 0; root < degree; root++) {
            for (int n = root + 1; n > 0; n--) {
                terms[n] ^= Galois.multiply(terms[n - 1], Galois.exp((FIRST_ROOT + root) % Galois.ORDER));
            }
        }
        return terms;
    }
}
