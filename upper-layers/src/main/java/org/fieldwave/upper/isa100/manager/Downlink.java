package org.fieldwave.upper.isa100.manager;

import java.util.Objects;
import java.util.Optional;
import java.util.function.LongSupplier;
import java.util.random.RandomGenerator;
import org.fieldwave.upper.isa100.session.Carrier;

/** How the manager's and the gateway's packets get into the subnet. */
final class Downlink implements Carrier {
    /** A cycle on each hop, there and back, and as much again for retries and queues. */
    private static final int PATIENCE_CYCLES_PER_HOP = 3;

    private static final int SPARE_CYCLES = 3;

    private final Mesh mesh;
    private final DownlinkRoutes routes;
    private final long cycleNs;
    private final RandomGenerator random;
    private final LongSupplier clock;

    Downlink(Mesh mesh, long cycleNs, RandomGenerator random, LongSupplier clock) {
        this.mesh = mesh;
        routes = new DownlinkRoutes(mesh);
        this.cycleNs = cycleNs;
        this.random = random;
        this.clock = clock;
    }

    @Override
    public long taiNs() {
        return clock.getAsLong();
    }

    @Override
    public long send(int source, int destination, int priority, byte[] packet, int retry) {
        Optional<DownlinkRoutes.Way> found = mesh.find(destination)
                .flatMap(member -> routes.wayTo(member, retry % 2 == 0 ? Optional.empty() : Optional.of(random)));
        found.ifPresent(way -> Objects.requireNonNull(way.root().wire)
                .send(
                        source,
                        destination,
                        priority,
                        way.entries().stream().mapToInt(Integer::intValue).toArray(),
                        packet));
        return (SPARE_CYCLES
                        + PATIENCE_CYCLES_PER_HOP
                                * found.map(DownlinkRoutes.Way::hops).orElse(0))
                * cycleNs;
    }
}
