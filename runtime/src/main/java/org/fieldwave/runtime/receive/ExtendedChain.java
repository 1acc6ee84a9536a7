package org.fieldwave.runtime.receive;

import java.util.List;
import java.util.stream.Stream;
import org.fieldwave.dsp.ring.Chain;
import org.fieldwave.dsp.ring.RingLayout;
import org.fieldwave.dsp.ring.Stage;

/** A modem's chain, followed by further stages. */
record ExtendedChain(RingLayout layout, int historySamples, List<Stage> stages) implements Chain {
    static Chain of(Chain chain, Stream<Stage> further) {
        return new ExtendedChain(
                chain.layout(),
                chain.historySamples(),
                Stream.concat(chain.stages().stream(), further).toList());
    }
}
