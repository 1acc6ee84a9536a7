package org.fieldwave.runtime.sim.autbus.wire;

import org.fieldwave.runtime.sim.world.Crystal;
import org.jspecify.annotations.Nullable;

/** Where a station hangs on the cable, with its clock to a fraction of a nanosecond. */
record Drop(int station, double metres, Crystal crystal) {
    boolean is(@Nullable Drop other) {
        return other != null && other.station == station;
    }

    double rate() {
        return 1 + crystal.ppm() * 1e-6;
    }

    double localNs(double trueNs) {
        return crystal.offsetNs() + trueNs * rate();
    }

    double trueNs(double localNs) {
        return (localNs - crystal.offsetNs()) / rate();
    }
}
