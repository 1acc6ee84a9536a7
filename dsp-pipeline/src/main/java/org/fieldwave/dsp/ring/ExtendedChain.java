package org.fieldwave.dsp.ring;

import java.util.List;
import java.util.stream.Stream;

/** A modem's chain, followed by further stages. */
record ExtendedChain(RingLayout layout, int historySamples, List<Stage> stages) implements Chain {
    static Chain of(Chain chain, List<Stage> further) {
        return new ExtendedChain(
                chain.layout(),
                chain.historySamples(),
                Stream.concat(chain.stages().stream(), further.stream()).toList());
    }
}
