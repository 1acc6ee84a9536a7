package org.fieldwave.dsp;

/** How one number of a sample is stored. Unsigned types have their zero at mid-scale. */
public enum SampleType {
    I8(1),
    U8(1),
    I16(2),
    U16(2),
    I24(3),
    I32(4),
    U32(4),
    F32(4),
    F64(8);

    private final int bytes;

    SampleType(int bytes) {
        this.bytes = bytes;
    }

    public int bytes() {
        return bytes;
    }

    public boolean isFloat() {
        return this == F32 || this == F64;
    }

    public boolean isUnsigned() {
        return this == U8 || this == U16 || this == U32;
    }

    /** The stored magnitude that stands for 1.0. */
    public double fullScale() {
        return isFloat() ? 1 : 1L << (8 * bytes - 1);
    }

    /** The stored value that stands for 0.0. */
    public double zeroLevel() {
        return isUnsigned() ? fullScale() - 0.5 : 0;
    }
}
