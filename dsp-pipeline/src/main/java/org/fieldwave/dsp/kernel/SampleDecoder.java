package org.fieldwave.dsp.kernel;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static jdk.incubator.vector.VectorOperators.ASHR;
import static jdk.incubator.vector.VectorOperators.I2F;
import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.XOR;
import static org.fieldwave.dsp.kernel.Simd.EVEN;
import static org.fieldwave.dsp.kernel.Simd.FLOATS;
import static org.fieldwave.dsp.kernel.Simd.INTS;
import static org.fieldwave.dsp.kernel.Simd.LANES;
import static org.fieldwave.dsp.kernel.Simd.ODD;
import static org.fieldwave.dsp.kernel.Simd.ZIP_HIGH;
import static org.fieldwave.dsp.kernel.Simd.ZIP_LOW;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import org.fieldwave.dsp.SampleFormat;
import org.fieldwave.dsp.SampleType;

/**
 * Turns stored samples into floats with a full scale of 1. The formats that radios deliver have vector paths.
 *
 * <p>A float that is not a number, or is too large to square, becomes 0 and is counted, so it spoils nothing else.
 */
public final class SampleDecoder {
    private static final float LARGEST_USABLE = 1e15f;

    private static final ValueLayout HALF_WORD = ValueLayout.JAVA_SHORT_UNALIGNED.withOrder(LITTLE_ENDIAN);
    private static final int TILE_SAMPLES = 4096;

    private final short[] halfWords = new short[TILE_SAMPLES];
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
            pairs(from, offset, count, 0, i, at);
            done = pairs(from, offset, count, 8, q, at);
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
            ((FloatVector) words.lanewise(LSHL, 16).lanewise(ASHR, 16).convert(I2F, 0))
                    .mul(scale)
                    .intoArray(i, at + n);
            ((FloatVector) words.lanewise(ASHR, 16).convert(I2F, 0)).mul(scale).intoArray(q, at + n);
        }
        return whole;
    }

    /** The compiler vectorizes this by itself, and until it has, it is far quicker than the Vector API. */
    private int real16(MemorySegment from, long offset, int count, float[] out, int at) {
        for (int done = 0; done < count; done += halfWords.length) {
            int part = Math.min(halfWords.length, count - done);
            MemorySegment.copy(from, HALF_WORD, offset + 2L * done, halfWords, 0, part);
            for (int n = 0; n < part; n++) {
                out[at + done + n] = halfWords[n] * scale;
            }
        }
        return count;
    }

    /** Each 32-bit word holds two consecutive values of a plane, in the octets at bits {@code low} and 16 on. */
    private int pairs(MemorySegment from, long offset, int count, int low, float[] out, int at) {
        // Flipping the top bit makes an unsigned value signed, half a step below its true value.
        int flip = format.type().isUnsigned() ? 0x80808080 : 0;
        float bias = format.type().isUnsigned() ? scale / 2 : 0;
        int whole = count - count % (2 * LANES);
        for (int n = 0; n < whole; n += 2 * LANES) {
            IntVector words = IntVector.fromMemorySegment(INTS, from, offset + 2L * n, LITTLE_ENDIAN)
                    .lanewise(XOR, flip);
            FloatVector first = (FloatVector)
                    words.lanewise(LSHL, 24 - low).lanewise(ASHR, 24).convert(I2F, 0);
            FloatVector second = (FloatVector)
                    words.lanewise(LSHL, 8 - low).lanewise(ASHR, 24).convert(I2F, 0);
            ZIP_LOW.selectFrom(first, second).mul(scale).add(bias).intoArray(out, at + n);
            ZIP_HIGH.selectFrom(first, second).mul(scale).add(bias).intoArray(out, at + n + LANES);
        }
        return whole;
    }

    /** Stops at the first unusable value, and leaves the rest to the plain path. */
    private static int complexFloat(MemorySegment from, long offset, int count, float[] i, float[] q, int at) {
        int n = 0;
        for (; n < FLOATS.loopBound(count); n += LANES) {
            FloatVector first = FloatVector.fromMemorySegment(FLOATS, from, offset + 8L * n, LITTLE_ENDIAN);
            FloatVector second =
                    FloatVector.fromMemorySegment(FLOATS, from, offset + 8L * n + 4L * LANES, LITTLE_ENDIAN);
            if (!first.abs()
                    .lt(LARGEST_USABLE)
                    .and(second.abs().lt(LARGEST_USABLE))
                    .allTrue()) {
                break;
            }
            EVEN.selectFrom(first, second).intoArray(i, at + n);
            ODD.selectFrom(first, second).intoArray(q, at + n);
        }
        return n;
    }

    private static int realFloat(MemorySegment from, long offset, int count, float[] out, int at) {
        int n = 0;
        for (; n < FLOATS.loopBound(count); n += LANES) {
            FloatVector values = FloatVector.fromMemorySegment(FLOATS, from, offset + 4L * n, LITTLE_ENDIAN);
            if (!values.abs().lt(LARGEST_USABLE).allTrue()) {
                break;
            }
            values.intoArray(out, at + n);
        }
        return n;
    }
}
