package org.fieldwave.runtime.sim.world;

import java.io.IOException;

/** What moves true time on: nothing but the processor in a simulation, or a radio's samples in a live run. */
@FunctionalInterface
public interface Driver {
    /** The network, as time passes for it. */
    @FunctionalInterface
    interface Network {
        /** Runs it up to this true time. Returns false once the run is over. */
        boolean advanceTo(long trueNs);
    }

    /** Returns when the run is over. */
    void drive(Network network) throws IOException;
}
