package org.fieldwave.dsp.kernel;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static java.lang.foreign.ValueLayout.JAVA_INT_UNALIGNED;
import static java.lang.foreign.ValueLayout.JAVA_LONG_UNALIGNED;
import static java.lang.foreign.ValueLayout.JAVA_SHORT_UNALIGNED;
import static java.nio.ByteOrder.LITTLE_ENDIAN;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import org.fieldwave.dsp.SampleFormat;

/** One number of any sample format, read or written unscaled. */
final class StoredNumbers {
    private static final ValueLayout.OfShort SHORT = JAVA_SHORT_UNALIGNED.withOrder(LITTLE_ENDIAN);
    private static final ValueLayout.OfInt INT = JAVA_INT_UNALIGNED.withOrder(LITTLE_ENDIAN);
    private static final ValueLayout.OfLong LONG = JAVA_LONG_UNALIGNED.withOrder(LITTLE_ENDIAN);

    private StoredNumbers() {}

    static double get(SampleFormat format, MemorySegment from, long position) {
        int bytes = format.type().bytes();
        long bits = inOrder(
                format,
                switch (bytes) {
                    case 1 -> from.get(JAVA_BYTE, position);
                    case 2 -> from.get(SHORT, position);
                    case 3 -> (from.get(SHORT, position) & 0xFFFF) | (from.get(JAVA_BYTE, position + 2) << 16);
                    case 4 -> from.get(INT, position);
                    default -> from.get(LONG, position);
                });
        return switch (format.type()) {
            case F32 -> Float.intBitsToFloat((int) bits);
            case F64 -> Double.longBitsToDouble(bits);
            case U8, U16, U32 -> (double) (bits & ((1L << (8 * bytes)) - 1));
            case I8, I16, I24, I32 -> (double) bits;
        };
    }

    static void putBits(SampleFormat format, MemorySegment into, long position, long value) {
        long bits = inOrder(format, value);
        switch (format.type().bytes()) {
            case 1 -> into.set(JAVA_BYTE, position, (byte) bits);
            case 2 -> into.set(SHORT, position, (short) bits);
            case 3 -> {
                into.set(SHORT, position, (short) bits);
                into.set(JAVA_BYTE, position + 2, (byte) (bits >> 16));
            }
            case 4 -> into.set(INT, position, (int) bits);
            default -> into.set(LONG, position, bits);
        }
    }

    private static long inOrder(SampleFormat format, long bits) {
        return format.bigEndian()
                ? Long.reverseBytes(bits) >> (64 - 8 * format.type().bytes())
                : bits;
    }
}
