package org.fieldwave.mac.lldn.link;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.agrona.collections.MutableLong;
import org.fieldwave.mac.slot.SlotCounters;

/** How often nodes have met each {@link Trouble}. Those of one thread may share one of these. */
public final class Troubles {
    private final Map<Trouble, MutableLong> counts = new EnumMap<>(Trouble.class);
    private final List<SlotCounters> engines = new ArrayList<>();

    public long of(Trouble trouble) {
        return switch (trouble) {
            case BAD_CHECKS ->
                engines.stream().mapToLong(SlotCounters::badChecks).sum();
            case BUSY_CHANNELS ->
                engines.stream().mapToLong(SlotCounters::busyChannels).sum();
            default -> counter(trouble).get();
        };
    }

    void include(SlotCounters engine) {
        engines.add(engine);
    }

    void count(Trouble trouble) {
        counter(trouble).increment();
    }

    private MutableLong counter(Trouble trouble) {
        return counts.computeIfAbsent(trouble, _ -> new MutableLong());
    }
}
