package org.fieldwave.mac.wiapa.link;

/** The parts of the superframe (8.3.5), as the types of the engine's links. */
final class Period {
    static final int BEACON = 0;
    static final int CONTENTION = 1;
    static final int GUARANTEED = 2;
    /** Within or between clusters, in the MAC's inactive period. */
    static final int HOPPING = 3;

    private Period() {}
}
