package org.fieldwave.ofdm.code;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.zip.Checksum;
import org.fieldwave.dsp.autbus.WorkingMode;

/** The octet-wise part of the code: CRC, scrambler and Reed-Solomon, in place on a codeword. */
public final class OuterCode {
    private static final VarHandle HIGH_FIRST = MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.BIG_ENDIAN);
    private static final byte[] SCRAMBLER = scrambler();

    private final int blockOctets;
    private final int messageOctets;
    private final Checksum check = Profile.CURRENT.blockCheck().get();
    private final ReedSolomon reedSolomon;

    public OuterCode(WorkingMode mode) {
        blockOctets = mode.blockOctets();
        messageOctets = mode.messageOctets();
        reedSolomon = new ReedSolomon(mode.codewordOctets(), messageOctets);
    }

    /** Makes a codeword of the code block at {@code word[at...]}. */
    public void encode(byte[] word, int at) {
        appendCheck(word, at);
        scramble(word, at);
        reedSolomon.encode(word, at);
    }

    /**
     * Turns a received codeword into its code block.
     *
     * @return the number of corrected octets, or {@link ReedSolomon#BEYOND_REPAIR} if the CRC fails
     */
    public int decode(byte[] word, int at) {
        int corrected = reedSolomon.correct(word, at);
        scramble(word, at);
        // The CRC has the last word: a block is whole if all of too many errors fell on the parity.
        boolean whole = checkOf(word, at) == (int) HIGH_FIRST.get(word, at + blockOctets);
        return whole ? Math.max(corrected, 0) : ReedSolomon.BEYOND_REPAIR;
    }

    void appendCheck(byte[] word, int at) {
        HIGH_FIRST.set(word, at + blockOctets, checkOf(word, at));
    }

    void scramble(byte[] word, int at) {
        for (int n = 0; n < messageOctets; n++) {
            word[at + n] ^= SCRAMBLER[n];
        }
    }

    private int checkOf(byte[] word, int at) {
        check.reset();
        check.update(word, at, blockOctets);
        return (int) check.getValue();
    }

    private static byte[] scrambler() {
        byte[] octets = new byte[WorkingMode.MAX_BLOCK_OCTETS + WorkingMode.CRC_OCTETS];
        boolean[] bits = Profile.CURRENT.scrambler().first(Byte.SIZE * octets.length);
        for (int n = 0; n < bits.length; n++) {
            octets[n / 8] |= (byte) (bits[n] ? 0x80 >> (n % 8) : 0);
        }
        return octets;
    }
}
