package org.fieldwave.mac.dissect;

import org.fieldwave.dsp.Frame;

/**
 * Reads one protocol off the air. It is given frames in order of time, by one thread, and may learn from them: clocks,
 * keys, who talks to whom. No frame, however malformed, makes it throw.
 */
public interface Analyser {
    Protocol protocol();

    /** Judges a frame, which may belong to any protocol, without learning from it. */
    Match recognise(Frame frame);

    /** Describes a frame that it recognised as more than {@link Match#NONE}. It learns only if the frame's check holds. */
    Dissection dissect(Frame frame);

    /** What it has learnt of the networks it heard; empty if nothing. */
    default Fields report() {
        return new Fields();
    }
}
