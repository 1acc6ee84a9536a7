package org.fieldwave.mac.autbus.table;

import java.util.EnumMap;
import java.util.Map;
import org.fieldwave.dsp.autbus.TransmitMode;

/** One node's timeouts and retry counts. A change holds at once. */
public final class Limits {
    private final Map<Limit, Long> changed = new EnumMap<>(Limit.class);

    public long get(Limit limit) {
        Long value = changed.get(limit);
        return value == null ? limit.standard() : value;
    }

    public Limits set(Limit limit, long value) {
        if (value < 0 || value > limit.max()) {
            throw new IllegalArgumentException(limit + " cannot be " + value);
        }
        changed.put(limit, value);
        return this;
    }

    /** A time in microseconds as whole frames; 0 stays 0. */
    public long frames(Limit limit, TransmitMode mode) {
        return Math.ceilDiv(get(limit) * 1000, mode.frameNs());
    }

    /** A count of attempts where 0 means no limit. */
    public int attempts(Limit limit) {
        return get(limit) == 0 ? Integer.MAX_VALUE : (int) get(limit);
    }

    public void enterIn(ManagementTable table) {
        for (Limit limit : Limit.values()) {
            table.offer(limit.index(), limit.type(), () -> get(limit), value -> {
                set(limit, value);
                return true;
            });
        }
    }
}
