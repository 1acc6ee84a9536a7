package org.fieldwave.mac.security;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HexFormat;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.agrona.concurrent.UnsafeBuffer;
import org.bouncycastle.crypto.InvalidCipherTextException;
import org.bouncycastle.crypto.engines.AESEngine;
import org.bouncycastle.crypto.modes.CCMBlockCipher;
import org.bouncycastle.crypto.modes.CCMModeCipher;
import org.bouncycastle.crypto.params.AEADParameters;
import org.bouncycastle.crypto.params.KeyParameter;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CcmTest {
    private static final HexFormat HEX = HexFormat.of();
    private static final Key PUBLISHED_KEY = Key.parse("c0c1c2c3c4c5c6c7c8c9cacbcccdcecf");

    /** RFC 3610 packet vector 1, then the beacon, data and command frames of 802.15.4-2006 annex C.2. */
    @ParameterizedTest
    @CsvSource({
        "00000003020100a0a1a2a3a4a5, 0001020304050607, 08090a0b0c0d0e0f101112131415161718191a1b1c1d1e, 8,"
                + " 588c979a61c663d2f066d0c2c0f989806d5f6b61dac38417e8d12cfdf926e0",
        "acde4800000000010000000502, 08d0842143010000000048deac020500000055cf000051525354, '', 8, 223bc1ec841ab553",
        "acde4800000000010000000504, 69dc842143020000000048deac010000000048deac0405000000, 61626364, 0, d43e022b",
        "acde4800000000010000000506, 2bdc842143020000000048deacffff010000000048deac060500000001, ce, 8,"
                + " d84fde529061f9c6f1"
    })
    void givesThePublishedVectors(String nonce, String header, String message, int micOctets, String expected) {
        byte[] sealed =
                seal(PUBLISHED_KEY, HEX.parseHex(nonce), HEX.parseHex(header), HEX.parseHex(message), micOctets);
        assertThat(HEX.formatHex(sealed)).isEqualTo(expected);
    }

    @Property(seed = "1", tries = 300)
    void agreesWithBouncyCastle(
            @ForAll @Size(16) byte[] key,
            @ForAll @Size(13) byte[] nonce,
            @ForAll @Size(max = 130) byte[] header,
            @ForAll @Size(max = 130) byte[] message,
            @ForAll @IntRange(min = 1, max = 3) int level)
            throws InvalidCipherTextException {
        int micOctets = 2 << level;
        CCMModeCipher judge = CCMBlockCipher.newInstance(AESEngine.newInstance());
        judge.init(true, new AEADParameters(new KeyParameter(key), 8 * micOctets, nonce, header));
        byte[] expected = new byte[message.length + micOctets];
        judge.doFinal(expected, judge.processBytes(message, 0, message.length, expected, 0));

        assertThat(seal(Key.of(key), nonce, header, message, micOctets)).isEqualTo(expected);
    }

    @Property(seed = "2", tries = 200)
    void opensOnlyWhatWasSealed(@ForAll @Size(40) byte[] plain, @ForAll @IntRange(max = 44 * 8 - 1) int flippedBit) {
        Ccm ccm = new Ccm(PUBLISHED_KEY);
        byte[] frame = Arrays.copyOf(plain, 44);
        UnsafeBuffer buffer = new UnsafeBuffer(frame);
        ccm.seal(buffer, 0, 10, buffer, 10, 30, buffer, 40, 4);

        frame[flippedBit / 8] ^= (byte) (1 << flippedBit % 8);
        byte[] forged = frame.clone();
        assertThat(ccm.open(buffer, 0, 10, buffer, 10, 30, buffer, 40, 4)).isFalse();
        assertThat(frame).isEqualTo(forged);

        frame[flippedBit / 8] ^= (byte) (1 << flippedBit % 8);
        assertThat(ccm.open(buffer, 0, 10, buffer, 10, 30, buffer, 40, 4)).isTrue();
        assertThat(frame).startsWith(plain);
    }

    @Test
    void allocatesNothing() {
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        Ccm ccm = new Ccm(PUBLISHED_KEY);
        UnsafeBuffer frame = new UnsafeBuffer(ByteBuffer.allocateDirect(127));
        // The least of several batches, since loading and compiling code allocates on this thread now and then.
        long least = Long.MAX_VALUE;
        for (int batch = 0; batch < 10; batch++) {
            long before = threads.getCurrentThreadAllocatedBytes();
            for (int n = 0; n < 100; n++) {
                ccm.seal(frame, 0, 20, frame, 20, 80, frame, 100, 4);
            }
            least = Math.min(least, threads.getCurrentThreadAllocatedBytes() - before);
        }
        assertThat(least).isZero();
    }

    private static byte[] seal(Key key, byte[] nonce, byte[] header, byte[] message, int micOctets) {
        Ccm ccm = new Ccm(key);
        ccm.nonce().putBytes(0, nonce);
        byte[] sealed = Arrays.copyOf(message, message.length + micOctets);
        UnsafeBuffer out = new UnsafeBuffer(sealed);
        ccm.seal(new UnsafeBuffer(header), 0, header.length, out, 0, message.length, out, message.length, micOctets);
        return sealed;
    }
}
