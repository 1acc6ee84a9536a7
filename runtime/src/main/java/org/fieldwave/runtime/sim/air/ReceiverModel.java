package org.fieldwave.runtime.sim.air;

import org.fieldwave.dsp.Frame;
import org.fieldwave.runtime.sim.world.Station;
import org.jspecify.annotations.Nullable;

/** What a receiver makes of a signal. This is all that differs between the frame medium and the sample medium. */
interface ReceiverModel {
    /**
     * Called once the signal has ended.
     *
     * @return the frame, stamped with true time and valid until the next call; null if none was found
     */
    @Nullable
    Frame receive(Signal signal, Station at);
}
