package org.fieldwave.dsp.ring;

/** What a profiler adds to the timing that every {@link Pipeline} does. It is called on the workers' threads. */
public interface Probe {
    Probe NONE = new Probe() {};

    /** The bytes that the calling thread has allocated since it started. */
    default long allocatedBytes() {
        return 0;
    }

    /** A step has finished with a block. */
    default void onStep(String step, long firstSample, long busyNs) {}
}
