package org.fieldwave.dsp.autbus;

/** The rates of the convolutional code (table 35). */
public enum CodeRate {
    HALF(1, 2),
    TWO_THIRDS(2, 3),
    THREE_QUARTERS(3, 4);

    private final int inputBits;
    private final int codedBits;

    CodeRate(int inputBits, int codedBits) {
        this.inputBits = inputBits;
        this.codedBits = codedBits;
    }

    /** How many bits go into the encoder for this many to come out. */
    public int inputBitsFor(int coded) {
        return coded / codedBits * inputBits;
    }

    @Override
    public String toString() {
        return inputBits + "/" + codedBits;
    }
}
