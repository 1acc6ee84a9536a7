package org.fieldwave.runtime.receive;

import org.fieldwave.dsp.SampleBlock;
import org.fieldwave.dsp.StreamInfo;
import org.fieldwave.dsp.ring.Chain;
import org.fieldwave.dsp.ring.Probe;

/** Looks on while a {@link ReceiveRun} works. It is called on the ring's threads, so it must be quick and never wait. */
public interface StreamObserver extends Probe {
    StreamObserver NOBODY = new StreamObserver() {};

    /** Comes before a stream's first block. */
    default void onStream(StreamInfo info, Chain chain) {}

    /** A block has just been read. */
    default void onSamples(SampleBlock block) {}
}
