package org.fieldwave.runtime;

/** A step of your own on the receiver's ring. It sees every sample in order, on one thread at a time. */
@FunctionalInterface
public interface SampleStage {
    /**
     * Takes the next {@code count} samples, with a full scale of 1. The arrays are reused; of real samples, {@code q}
     * is all zero.
     */
    void onSamples(long firstSample, float[] i, float[] q, int count);
}
