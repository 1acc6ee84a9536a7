package org.fieldwave.dsp.kernel;

import java.lang.foreign.MemorySegment;
import org.fieldwave.dsp.SampleFormat;
import org.fieldwave.dsp.SampleType;

/** Turns floats with a full scale of 1 into stored samples. Integers are rounded, and clip instead of wrapping. */
public final class SampleEncoder {
    private final SampleFormat format;
    private final double fullScale;
    private final double zeroLevel;
    private final long lowest;
    private final long highest;

    public SampleEncoder(SampleFormat format) {
        this.format = format;
        fullScale = format.type().fullScale();
        zeroLevel = format.type().zeroLevel();
        lowest = format.type().isUnsigned() ? 0 : -(long) fullScale;
        highest = lowest + 2 * (long) fullScale - 1;
    }

    /** Encodes {@code count} samples from {@code i[at...]} and {@code q[at...]}. Real formats ignore {@code q}. */
    public void encode(float[] i, float[] q, int at, int count, MemorySegment into, int firstSample) {
        int stride = format.bytesPerSample();
        long offset = (long) firstSample * stride;
        encodePlane(i, at, count, into, offset, stride);
        if (format.complex()) {
            encodePlane(q, at, count, into, offset + format.type().bytes(), stride);
        }
    }

    private void encodePlane(float[] values, int at, int count, MemorySegment into, long offset, int stride) {
        for (int n = 0; n < count; n++) {
            StoredNumbers.putBits(format, into, offset + (long) n * stride, bitsOf(values[at + n]));
        }
    }

    private long bitsOf(float value) {
        if (format.type() == SampleType.F32) {
            return Float.floatToRawIntBits(value);
        }
        if (format.type() == SampleType.F64) {
            return Double.doubleToRawLongBits(value);
        }
        return Math.max(lowest, Math.min(highest, (long) Math.rint(value * fullScale + zeroLevel)));
    }
}
