package org.fieldwave.dsp.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.lang.foreign.MemorySegment;
import java.util.HexFormat;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.fieldwave.dsp.SampleFormat;
import org.fieldwave.dsp.SampleType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SampleDecoderTest {
    @ParameterizedTest
    @CsvSource({
        "ci8, 40c0, 0.5, -0.5",
        "cu8, ff00, 0.99609375, -0.99609375",
        "ci16_le, 00400080, 0.5, -1",
        "ci16_be, 4000c000, 0.5, -0.5",
        "cu16_le, 00c00040, 0.500015, -0.499985",
        "ci24_le, 0000400000c0, 0.5, -0.5",
        "ci24_be, 400000c00000, 0.5, -0.5",
        "cu32_be, c000000040000000, 0.5, -0.5",
        "cf32_le, 0000003f000080bf, 0.5, -1",
        "cf64_be, 3fe0000000000000bff0000000000000, 0.5, -1"
    })
    void readsAndWritesKnownSamples(String name, String hex, float i, float q) {
        SampleFormat format = SampleFormat.parse(name).orElseThrow();
        byte[] stored = HexFormat.of().parseHex(hex);
        IqBuffer x = new IqBuffer(1);
        new SampleDecoder(format).decode(MemorySegment.ofArray(stored), 0, 1, x.i, x.q, 0);
        byte[] written = new byte[stored.length];
        new SampleEncoder(format).encode(x.i, x.q, 0, 1, MemorySegment.ofArray(written), 0);

        assertThat(new float[] {x.i[0], x.q[0]}).containsExactly(new float[] {i, q}, within(1e-6f));
        assertThat(written).isEqualTo(stored);
    }

    /** One sample at a time takes the plain path; random bits hold NaN and huge floats too. */
    @Property(tries = 200, seed = "1")
    void vectorPathsEqualThePlainOne(
            @ForAll SampleType type,
            @ForAll boolean complex,
            @ForAll boolean tame,
            @ForAll @IntRange(max = 200) int count) {
        SampleFormat format = new SampleFormat(complex, type, false);
        byte[] bytes = new byte[(count + 3) * format.bytesPerSample()];
        new SplittableRandom(count).nextBytes(bytes);
        for (int n = 3; tame && n < bytes.length; n += 4) {
            bytes[n] &= (byte) 0xBF;
        }
        MemorySegment stored = MemorySegment.ofArray(bytes);
        IqBuffer fast = new IqBuffer(count);
        IqBuffer plain = new IqBuffer(count);
        SampleDecoder fastDecoder = new SampleDecoder(format);
        SampleDecoder plainDecoder = new SampleDecoder(format);
        fastDecoder.decode(stored, 3, count, fast.i, fast.q, 1);
        for (int n = 0; n < count; n++) {
            plainDecoder.decode(stored, 3 + n, 1, plain.i, plain.q, 1 + n);
        }

        assertThat(fast.i).isEqualTo(plain.i).doesNotContain(Float.NaN);
        assertThat(fast.q).isEqualTo(plain.q);
        assertThat(fastDecoder.invalidValues()).isEqualTo(plainDecoder.invalidValues());
    }

    @Test
    void integersClipInsteadOfWrapping() {
        byte[] written = new byte[4];
        new SampleEncoder(SampleFormat.CI16)
                .encode(new float[] {1.5f}, new float[] {-7}, 0, 1, MemorySegment.ofArray(written), 0);
        assertThat(written).asHexString().isEqualTo("FF7F0080");
    }
}
