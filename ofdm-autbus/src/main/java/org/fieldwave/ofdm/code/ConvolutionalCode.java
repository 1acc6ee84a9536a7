package org.fieldwave.ofdm.code;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Objects;
import org.fieldwave.dsp.autbus.CodeRate;

/** The rate 1/2 code of constraint length 7 (7.7.2.4.2). Input bit t gives mother bits 2t (A) and 2t + 1 (B). */
public final class ConvolutionalCode {
    static final int MEMORY_BITS = 6;

    /** 133 and 171 octal, mirrored for a register whose newest bit is the lowest. */
    private static final int TAPS_A = 0b1101101;

    private static final int TAPS_B = 0b1001111;

    private static final VarHandle EIGHT_BITS =
            MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

    /** The code is linear, so an octet's 16 mother bits are its own share plus that of the octet before. */
    private static final long[] OWN_SHARE = shares(0);

    private static final long[] EARLIER_SHARE = shares(Byte.SIZE);

    private ConvolutionalCode() {}

    /** Encodes from state 0, highest bit first, and gives each mother bit an octet of its own. */
    public static void encode(byte[] octets, int count, byte[] motherBits) {
        for (int n = 0, earlier = 0; n < count; n++) {
            int own = 2 * (octets[n] & 0xFF);
            EIGHT_BITS.set(motherBits, 16 * n, OWN_SHARE[own] ^ EARLIER_SHARE[earlier]);
            EIGHT_BITS.set(motherBits, 16 * n + 8, OWN_SHARE[own + 1] ^ EARLIER_SHARE[earlier + 1]);
            earlier = own;
        }
    }

    /** Which mother bit each of {@code codedBits} sent bits is. */
    static int[] keptBits(CodeRate rate, int codedBits) {
        String[] pattern =
                Objects.requireNonNull(Profile.CURRENT.keptBits().get(rate)).split(" ", -1);
        int[] kept = new int[codedBits];
        for (int n = 0; n < codedBits; n++) {
            String output = pattern[n % pattern.length];
            int inputBit = rate.inputBitsFor(n - n % pattern.length) + (output.charAt(1) - '0');
            kept[n] = 2 * inputBit + (output.charAt(0) - 'A');
        }
        return kept;
    }

    /** A in bit 0 and B in bit 1. */
    static int outputsOf(int register) {
        return (Integer.bitCount(register & TAPS_A) & 1) | ((Integer.bitCount(register & TAPS_B) & 1) << 1);
    }

    private static long[] shares(int shift) {
        long[] shares = new long[2 * 256];
        for (int octet = 0; octet < 256; octet++) {
            for (int bit = 0; bit < Byte.SIZE; bit++) {
                long outputs = outputsOf((octet << shift) >> (7 - bit));
                shares[2 * octet + bit / 4] |= ((outputs & 1) | ((outputs & 2) << 7)) << (16 * (bit % 4));
            }
        }
        return shares;
    }
}
