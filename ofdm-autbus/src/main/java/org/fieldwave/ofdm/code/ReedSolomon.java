package org.fieldwave.ofdm.code;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** A shortened systematic Reed-Solomon code with 8, 16, 24 or 32 parity octets, which come last (7.7.2.4.1). */
public final class ReedSolomon {
    /** What {@link #correct} returns for a word with too many errors. */
    public static final int BEYOND_REPAIR = -1;

    private static final int MAX_PARITY = 32;
    private static final int WORDS = MAX_PARITY / Long.BYTES;
    private static final int FIRST_ROOT = Profile.CURRENT.firstRoot();
    private static final Map<Integer, long[]> REMAINDERS_BY_PARITY = new ConcurrentHashMap<>();
    private static final VarHandle HIGH_FIRST =
            MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.BIG_ENDIAN);

    private final int codewordOctets;
    private final int messageOctets;
    private final int parityOctets;

    /** For each place in eight octets and each value there, its remainder, highest term first. */
    private final long[] remainders;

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
        remainders = REMAINDERS_BY_PARITY.computeIfAbsent(parityOctets, ReedSolomon::remainders);
        for (int n = 0; n < parityOctets; n++) {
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
        for (int n = 0; n < parityOctets / Long.BYTES; n++) {
            HIGH_FIRST.set(word, at + messageOctets + n * Long.BYTES, register[n]);
        }
    }

    /** Mends the codeword at {@code word[at...]} and tells how many octets it changed, or leaves it as it is. */
    public int correct(byte[] word, int at) {
        divide(word, at);
        long anyMiss = 0;
        for (int n = 0; n < parityOctets / Long.BYTES; n++) {
            register[n] ^= (long) HIGH_FIRST.get(word, at + messageOctets + n * Long.BYTES);
            anyMiss |= register[n];
        }
        if (anyMiss == 0) {
            return 0;
        }
        findSyndromes();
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
        // Zeros before the message change nothing, and make it a whole number of eights.
        for (int end = (messageOctets - 1) % Long.BYTES + 1; end <= messageOctets; end += Long.BYTES) {
            int zeros = Math.max(0, Long.BYTES - end);
            long eight = r0 ^ ((long) HIGH_FIRST.get(word, at + end + zeros - Long.BYTES) >>> (Byte.SIZE * zeros));
            r0 = r1;
            r1 = r2;
            r2 = r3;
            r3 = 0;
            for (int place = 0; place < remainders.length; place += 2 * 256 * WORDS, eight >>>= 2 * Byte.SIZE) {
                int row = place + ((int) eight & 0xFF) * WORDS;
                int next = place + (256 + (((int) eight >> Byte.SIZE) & 0xFF)) * WORDS;
                r3 ^= remainders[row + 3] ^ remainders[next + 3];
                r2 ^= remainders[row + 2] ^ remainders[next + 2];
                r1 ^= remainders[row + 1] ^ remainders[next + 1];
                r0 ^= remainders[row] ^ remainders[next];
            }
        }
        register[0] = r0;
        register[1] = r1;
        register[2] = r2;
        register[3] = r3;
    }

    /** A word and its remainder agree at the generator's roots, and the remainder is much shorter. */
    private void findSyndromes() {
        long s0 = 0;
        long s1 = 0;
        long s2 = 0;
        long s3 = 0;
        for (int n = 0; n < parityOctets; n++) {
            int term = registerOctet(n);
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

    /** A remainder one place higher is the last one times x, with its overflow divided again. */
    private static long[] remainders(int parityOctets) {
        long[] table = new long[Long.BYTES * 256 * WORDS];
        int[] generator = generator(parityOctets);
        for (int octet = 0; octet < 256; octet++) {
            for (int n = 0; n < parityOctets; n++) {
                pack(table, octet * WORDS, n, Galois.multiply(octet, generator[n + 1]));
            }
        }
        for (int row = 256 * WORDS; row < table.length; row += WORDS) {
            int lower = row - 256 * WORDS;
            int overflow = (int) (table[lower] >>> 56) * WORDS;
            for (int n = 0; n < WORDS; n++) {
                long carry = n + 1 < WORDS ? table[lower + n + 1] >>> 56 : 0;
                table[row + n] = ((table[lower + n] << Byte.SIZE) | carry) ^ table[overflow + n];
            }
        }
        return table;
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
