package org.fieldwave.dsp.kernel;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static org.fieldwave.dsp.kernel.Simd.EVEN;
import static org.fieldwave.dsp.kernel.Simd.FLOATS;
import static org.fieldwave.dsp.kernel.Simd.INTS;
import static org.fieldwave.dsp.kernel.Simd.LANES;
import static org.fieldwave.dsp.kernel.Simd.ODD;

import java.lang.foreign.MemorySegment;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorOperators;
import org.fieldwave.dsp.SampleFormat;
import org.fieldwave.dsp.SampleType;

/**
 * Turns stored samples into floats with a full scale of 1. The formats that radios deliver have vector paths.
 *
 * <p>A float that is not a number, or is too large to square, becomes 0 and is counted, so it spoils nothing else.
 */
public final class SampleDecoder {
    private static final float LARGEST_USABLE = 1e15f;

    private final SampleFormat format;
    private final float scale;
    private final boolean wordIsTwo16;
    private final boolean wordIsFour8;
    private final boolean wordIsFloat;
    private long invalidValues;

    public SampleDecoder(SampleFormat format) {
        this.format = format;
        scale = (float) (1 / format.type().fullScale());
        wordIsTwo16 = format.type() == SampleType.I16 && !format.bigEndian();
        wordIsFour8 = format.type().bytes() == 1 && format.complex();
        wordIsFloat = format.type() == SampleType.F32 && !format.bigEndian();
    }

    /** How many numbers were replaced by 0 so far. */
    public long invalidValues() {
        return invalidValues;
    }

    /** Decodes {@code count} samples to {@code i[at...]} and {@code q[at...]}. Real samples leave {@code q} alone. */
    public void decode(MemorySegment from, int firstSample, int count, float[] i, float[] q, int at) {
        long offset = (long) firstSample * format.bytesPerSample();
        int done = 0;
        if (wordIsTwo16) {
            done = format.complex() ? complex16(from, offset, count, i, q, at) : real16(from, offset, count, i, at);
        } else if (wordIsFloat) {
            done = format.complex()
                    ? complexFloat(from, offset, count, i, q, at)
                    : realFloat(from, offset, count, i, at);
        } else if (wordIsFour8) {
            done = complex8(from, offset, count, i, q, at);
        }
        for (int n = done; n < count; n++) {
            long position = offset + (long) n * format.bytesPerSample();
            i[at + n] = decodeOne(from, position);
            if (format.complex()) {
                q[at + n] = decodeOne(from, position + format.type().bytes());
            }
        }
    }

    private float decodeOne(MemorySegment from, long position) {
        float value = (float)
                ((StoredNumbers.get(format, from, position) - format.type().zeroLevel()) * scale);
        if (Math.abs(value) < LARGEST_USABLE) {
            return value;
        }
        invalidValues++;
        return 0;
    }

    private int complex16(MemorySegment from, long offset, int count, float[] i, float[] q, int at) {
        int whole = FLOATS.loopBound(count);
        for (int n = 0; n < whole; n += LANES) {
            IntVector words = IntVector.fromMemorySegment(INTS, from, offset + 4L * n, LITTLE_ENDIAN);
            signedField(words, 0, 16).mul(scale).intoArray(i, at + n);
            signedField(words, 16, 16).mul(scale).intoArray(q, at + n);
        }
        return whole;
    }

    private int real16(MemorySegment from, long offset, int count, float[] out, int at) {
        int whole = count - count % (2 * LANES);
        for (int n = 0; n < whole; n += 2 * LANES) {
            IntVector words = IntVector.fromMemorySegment(INTS, from, offset + 2L * n, LITTLE_ENDIAN);
            Simd.zipInto(
                    signedField(words, 0, 16).mul(scale),
                    signedField(words, 16, 16).mul(scale),
                    out,
                    at + n);
        }
        return whole;
    }

    private int complex8(MemorySegment from, long offset, int count, float[] i, float[] q, int at) {
        // Flipping the top bit makes an unsigned octet signed, half a step below its true value.
        int flip = format.type().isUnsigned() ? 0x80808080 : 0;
        float bias = format.type().isUnsigned() ? scale / 2 : 0;
        int whole = count - count % (2 * LANES);
        for (int n = 0; n < whole; n += 2 * LANES) {
            IntVector words = IntVector.fromMemorySegment(INTS, from, offset + 2L * n, LITTLE_ENDIAN)
                    .lanewise(VectorOperators.XOR, flip);
            Simd.zipInto(octet(words, 0, bias), octet(words, 16, bias), i, at + n);
            Simd.zipInto(octet(words, 8, bias), octet(words, 24, bias), q, at + n);
        }
        return whole;
    }

    private FloatVector octet(IntVector words, int lowestBit, float bias) {
        return signedField(words, lowestBit, 8).mul(scale).add(bias);
    }

    private int complexFloat(MemorySegment from, long offset, int count, float[] i, float[] q, int at) {
        int whole = FLOATS.loopBound(count);
        for (int n = 0; n < whole; n += LANES) {
            FloatVector first = usableFloats(from, offset + 8L * n);
            FloatVector second = usableFloats(from, offset + 8L * n + 4L * LANES);
            EVEN.selectFrom(first, second).intoArray(i, at + n);
            ODD.selectFrom(first, second).intoArray(q, at + n);
        }
        return whole;
    }

    private int realFloat(MemorySegment from, long offset, int count, float[] out, int at) {
        int whole = FLOATS.loopBound(count);
        for (int n = 0; n < whole; n += LANES) {
            usableFloats(from, offset + 4L * n).intoArray(out, at + n);
        }
        return whole;
    }

    private FloatVector usableFloats(MemorySegment from, long position) {
        FloatVector values = FloatVector.fromMemorySegment(FLOATS, from, position, LITTLE_ENDIAN);
        VectorMask<Float> usable = values.abs().lt(LARGEST_USABLE);
        invalidValues += LANES - usable.trueCount();
        return FloatVector.zero(FLOATS).blend(values, usable);
    }

    private static FloatVector signedField(IntVector words, int lowestBit, int bits) {
        return (FloatVector) words.lanewise(VectorOperators.LSHL, 32 - bits - lowestBit)
                .lanewise(VectorOperators.ASHR, 32 - bits)
                .convert(VectorOperators.I2F, 0);
    }
}
