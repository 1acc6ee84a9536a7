package org.fieldwave.runtime.sim.world;

import java.util.List;
import java.util.Optional;

/** A place, in metres. */
public record Position(double x, double y, double z) {
    private static final double MAX_METRES = 1e6;

    /** Reads {@code [x]}, {@code [x, y]} or {@code [x, y, z]}. */
    public static Optional<Position> read(Settings settings, String key) {
        List<Double> axes = settings.numbers(key, -MAX_METRES, MAX_METRES);
        if (!settings.has(key)) {
            return Optional.empty();
        }
        if (axes.isEmpty() || axes.size() > 3) {
            throw settings.error(key, "must be [x], [x, y] or [x, y, z], in metres");
        }
        return Optional.of(
                new Position(axes.get(0), axes.size() > 1 ? axes.get(1) : 0, axes.size() > 2 ? axes.get(2) : 0));
    }

    public double metresTo(Position other) {
        return Math.hypot(Math.hypot(x - other.x, y - other.y), z - other.z);
    }
}
