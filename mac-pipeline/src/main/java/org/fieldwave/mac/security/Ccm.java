package org.fieldwave.mac.security;

import java.security.GeneralSecurityException;
import java.util.Arrays;
import javax.crypto.Cipher;
import javax.crypto.spec.SecretKeySpec;
import org.agrona.DirectBuffer;
import org.agrona.MutableDirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.fieldwave.mac.wire.Octets;

/**
 * CCM* under one key (802.15.4-2015 annex B): AES-128, a 13-octet nonce and a MIC of 0, 4, 8 or 16 octets. It works in
 * place and allocates nothing. Not thread-safe: each user of a key makes its own.
 *
 * <pre>
 * ccm.nonce().putBytes(0, ...);
 * ccm.seal(frame, 0, headerLength, frame, headerLength, payloadLength, frame, micOffset, 4);
 * </pre>
 */
public final class Ccm {
    public static final int NONCE_OCTETS = 13;

    private static final int BLOCK = 16;
    /** The flags of a counter block: the length field has two octets. */
    private static final int LENGTH_FLAGS = 1;

    private static final int HAS_HEADER = 0x40;
    /** Longer authenticated data would need a longer length prefix, which no frame does. */
    private static final int MOST_OCTETS = 0xFEFF;

    private final Key key;
    private final Cipher aes;
    private final byte[] nonceOctets = new byte[NONCE_OCTETS];
    private final UnsafeBuffer nonce = new UnsafeBuffer(nonceOctets);
    // The JDK copies its input when it is also the output, so blocks go from one array to another.
    private final byte[] input = new byte[BLOCK];
    private final UnsafeBuffer inputView = new UnsafeBuffer(input);
    private final byte[] tag = new byte[BLOCK];
    private final byte[] keyStream = new byte[BLOCK];
    private final UnsafeBuffer tagView = new UnsafeBuffer(tag);

    public Ccm(Key key) {
        this.key = key;
        try {
            // ECB stands for the bare block cipher, from which the mode is built here.
            @SuppressWarnings("InsecureCryptoUsage")
            Cipher blockCipher = Cipher.getInstance("AES/ECB/NoPadding");
            blockCipher.init(Cipher.ENCRYPT_MODE, new SecretKeySpec(key.reveal(), "AES"));
            aes = blockCipher;
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("every JDK has AES", e);
        }
    }

    public Key key() {
        return key;
    }

    /** The nonce of the next operation, for the caller to fill. */
    public MutableDirectBuffer nonce() {
        return nonce;
    }

    /** Writes the MIC of a header and a message, and encrypts the message where it lies. */
    public void seal(
            DirectBuffer header,
            int headerOffset,
            int headerLength,
            MutableDirectBuffer message,
            int messageOffset,
            int messageLength,
            MutableDirectBuffer mic,
            int micOffset,
            int micOctets) {
        computeTag(header, headerOffset, headerLength, message, messageOffset, messageLength, micOctets);
        applyKeyStream(message, messageOffset, messageLength);
        mic.putBytes(micOffset, tag, 0, micOctets);
    }

    /** Decrypts a message where it lies if the MIC holds; otherwise returns false and leaves it as it was. */
    public boolean open(
            DirectBuffer header,
            int headerOffset,
            int headerLength,
            MutableDirectBuffer message,
            int messageOffset,
            int messageLength,
            DirectBuffer mic,
            int micOffset,
            int micOctets) {
        applyKeyStream(message, messageOffset, messageLength);
        computeTag(header, headerOffset, headerLength, message, messageOffset, messageLength, micOctets);
        boolean authentic = tagEquals(mic, micOffset, micOctets);
        if (!authentic) {
            applyKeyStream(message, messageOffset, messageLength);
        }
        return authentic;
    }

    /** Appends the MIC of octets that stay in clear. */
    public void sign(MutableDirectBuffer buffer, int offset, int length, int micOctets) {
        computeTag(buffer, offset, length, buffer, offset, 0, micOctets);
        buffer.putBytes(offset + length, tag, 0, micOctets);
    }

    /** Whether octets in clear are followed by their MIC. */
    public boolean verify(DirectBuffer buffer, int offset, int length, int micOctets) {
        computeTag(buffer, offset, length, buffer, offset, 0, micOctets);
        return tagEquals(buffer, offset + length, micOctets);
    }

    private void computeTag(
            DirectBuffer header,
            int headerOffset,
            int headerLength,
            DirectBuffer message,
            int messageOffset,
            int messageLength,
            int micOctets) {
        if (Math.max(headerLength, messageLength) > MOST_OCTETS) {
            throw new IllegalArgumentException("CCM* here takes at most " + MOST_OCTETS + " octets");
        }
        if (micOctets == 0) {
            return;
        }
        encryptNonce(
                (headerLength > 0 ? HAS_HEADER : 0) | ((micOctets - 2) / 2) << 3 | LENGTH_FLAGS, messageLength, tag);
        if (headerLength > 0) {
            int first = Math.min(headerLength, BLOCK - 2);
            Octets.putBigEndian(inputView, 0, 2, headerLength);
            chain(header, headerOffset, first, 2);
            chainAll(header, headerOffset + first, headerLength - first);
        }
        chainAll(message, messageOffset, messageLength);
        encryptNonce(LENGTH_FLAGS, 0, keyStream);
        for (int n = 0; n < micOctets; n++) {
            tag[n] ^= keyStream[n];
        }
    }

    private void chainAll(DirectBuffer buffer, int offset, int length) {
        for (int done = 0; done < length; done += BLOCK) {
            chain(buffer, offset + done, Math.min(BLOCK, length - done), 0);
        }
    }

    /** One step of the CBC-MAC, over a block that is padded with zeros. */
    private void chain(DirectBuffer buffer, int offset, int length, int placeInBlock) {
        buffer.getBytes(offset, input, placeInBlock, length);
        Arrays.fill(input, placeInBlock + length, BLOCK, (byte) 0);
        inputView.putLong(0, inputView.getLong(0) ^ tagView.getLong(0));
        inputView.putLong(Long.BYTES, inputView.getLong(Long.BYTES) ^ tagView.getLong(Long.BYTES));
        encrypt(tag);
    }

    private void applyKeyStream(MutableDirectBuffer message, int offset, int length) {
        for (int n = 0; n < length; n++) {
            if (n % BLOCK == 0) {
                encryptNonce(LENGTH_FLAGS, 1 + n / BLOCK, keyStream);
            }
            message.putByte(offset + n, (byte) (message.getByte(offset + n) ^ keyStream[n % BLOCK]));
        }
    }

    private void encryptNonce(int flags, int number, byte[] output) {
        input[0] = (byte) flags;
        System.arraycopy(nonceOctets, 0, input, 1, NONCE_OCTETS);
        Octets.putBigEndian(inputView, 1 + NONCE_OCTETS, 2, number);
        encrypt(output);
    }

    private void encrypt(byte[] output) {
        try {
            aes.update(input, 0, BLOCK, output, 0);
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("a whole block always fits", e);
        }
    }

    /** In constant time. */
    private boolean tagEquals(DirectBuffer mic, int offset, int octets) {
        int difference = 0;
        for (int n = 0; n < octets; n++) {
            difference |= tag[n] ^ mic.getByte(offset + n);
        }
        return difference == 0;
    }
}
