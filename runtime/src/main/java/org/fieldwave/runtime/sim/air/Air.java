package org.fieldwave.runtime.sim.air;

import java.util.List;
import org.fieldwave.mac.node.Transceiver;
import org.fieldwave.runtime.sim.world.Station;
import org.fieldwave.runtime.sim.world.World;

/** Where the stations of an 802.15.4 protocol get their radios. */
public interface Air {
    /** Reads the scenario's radio settings, and makes the medium that the options ask for. Call it once, while building. */
    static Air of(World world) {
        return world.options()
                .live()
                .<Air>map(setup -> new LiveAir(world, setup))
                .orElseGet(() -> new SimulatedAir(world));
    }

    /** Says, while building, which channels the network uses, so that a real radio can be tuned to hold them all. */
    default void useOnly(List<Integer> channels) {}

    /** A radio that lasts until the station loses power. Call it from the boot action; a station may have several. */
    Transceiver newTransceiver(Station station);

    /** Tells the user of a radio that this setting leaves a host too little time to answer. */
    static void warnOfShortTurnaround(World world, long turnaroundNs, String key) {
        if (world.isLive() && turnaroundNs < LiveRadio.HOST_TURNAROUND_NS) {
            world.options()
                    .notes()
                    .accept("a host needs a millisecond or more to answer through a radio, not " + turnaroundNs / 1000
                            + " us; raise " + key + " on every node");
        }
    }
}
