package org.fieldwave.dsp.ring;

import java.util.List;

/** A modem's receiver, as the stages that a {@link Pipeline} runs. A chain serves one stream. */
public interface Chain {
    /** The layout that the stages have sized their buffers for. */
    RingLayout layout();

    /** How many earlier samples each block must carry. */
    int historySamples();

    List<Stage> stages();

    /** This chain's stages, and then those. */
    default Chain followedBy(List<Stage> further) {
        return ExtendedChain.of(this, further);
    }

    /** Asks the modem, before it runs, to add a sample of its equalized points here. */
    default void showPointsIn(Constellation constellation) {}
}
