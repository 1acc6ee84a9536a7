package org.fieldwave.runtime.sim.autbus.wire;

import java.util.Arrays;
import org.fieldwave.dsp.autbus.TransmitMode;
import org.fieldwave.dsp.model.CableFilter;

/** The voltage at one place of the cable, sampled by one clock: the sum of what arrives there, and noise. */
final class Probe {
    static final double SAMPLES_PER_NS = TransmitMode.SAMPLE_RATE_HZ / 1e9;

    /** A filter's response begins before its burst does, so samples are final only this long after their time. */
    private static final int SETTLING_SAMPLES = 2 * CableFilter.LATENCY_SAMPLES;

    private final Drop drop;
    private final double originNs;
    private final float[] ring;
    private long nextSample;
    private long endOfSignal;

    /** Sample 0 is taken at this true time. */
    Probe(Drop drop, double startNs, TransmitMode mode) {
        this.drop = drop;
        originNs = drop.localNs(startNs);
        ring = new float[Integer.highestOneBit(mode.frameSamples() * 5 / 2)];
    }

    Drop drop() {
        return drop;
    }

    /** The local time of sample 0. */
    double originNs() {
        return originNs;
    }

    long nextSample() {
        return nextSample;
    }

    /** Where a true time lies among its samples. */
    double sampleAt(double trueNs) {
        return (drop.localNs(trueNs) - originNs) * SAMPLES_PER_NS;
    }

    /** How many samples can be taken by this true time. */
    long readyAt(double trueNs) {
        return (long) sampleAt(trueNs) - SETTLING_SAMPLES - nextSample;
    }

    /** How many samples it takes to reach the end of all that has been added. */
    long remaining() {
        return endOfSignal - nextSample;
    }

    void add(long firstSample, float[] signal, int count) {
        endOfSignal = Math.max(endOfSignal, firstSample + count);
        for (int done = Math.clamp(nextSample - firstSample, 0, count); done < count; ) {
            int at = (int) ((firstSample + done) & (ring.length - 1));
            int piece = Math.min(count - done, ring.length - at);
            for (int n = 0; n < piece; n++) {
                ring[at + n] += signal[done + n];
            }
            done += piece;
        }
    }

    /** Adds the next samples to what {@code out} holds. */
    void takeInto(float[] out, int count) {
        for (int done = 0; done < count; ) {
            int at = (int) (nextSample & (ring.length - 1));
            int piece = Math.min(count - done, ring.length - at);
            for (int n = 0; n < piece; n++) {
                out[done + n] += ring[at + n];
            }
            Arrays.fill(ring, at, at + piece, 0);
            nextSample += piece;
            done += piece;
        }
    }
}
