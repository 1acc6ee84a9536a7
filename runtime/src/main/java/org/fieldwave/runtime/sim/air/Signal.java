package org.fieldwave.runtime.sim.air;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.agrona.concurrent.UnsafeBuffer;
import org.fieldwave.mac.node.Transceiver;
import org.fieldwave.runtime.sim.world.Station;

/** A frame on the air. Signals are reused once nobody can be hearing them. */
final class Signal {
    final UnsafeBuffer psdu = new UnsafeBuffer(ByteBuffer.allocateDirect(Transceiver.MAX_PSDU_OCTETS));
    final List<SimulatedRadio> hearers = new ArrayList<>();
    Station sender;
    int length;
    int channel;
    long startNs;
    long endNs;

    Signal(Station sender) {
        this.sender = sender;
    }

    boolean overlaps(long fromNs, long untilNs) {
        return startNs < untilNs && endNs > fromNs;
    }
}
