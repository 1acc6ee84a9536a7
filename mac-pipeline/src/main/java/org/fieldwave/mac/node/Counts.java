package org.fieldwave.mac.node;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongSupplier;
import org.agrona.collections.MutableLong;

/** How often nodes have met each kind of event. Those of one thread may share one of these. */
public final class Counts<E extends Enum<E>> {
    private record Included<E>(E kind, LongSupplier count) {}

    private final List<E> kinds;
    private final Map<E, MutableLong> counts;
    private final List<Included<E>> included = new ArrayList<>();

    public Counts(Class<E> type) {
        kinds = List.of(type.getEnumConstants());
        counts = new EnumMap<>(type);
    }

    public List<E> kinds() {
        return kinds;
    }

    public void add(E kind) {
        add(kind, 1);
    }

    public void add(E kind, long amount) {
        counter(kind).addAndGet(amount);
    }

    /** Adds in a count that is kept elsewhere, as it stands whenever it is asked for. */
    public void include(E kind, LongSupplier count) {
        included.add(new Included<>(kind, count));
    }

    public long get(E kind) {
        return counter(kind).get()
                + included.stream()
                        .filter(each -> each.kind.equals(kind))
                        .mapToLong(each -> each.count.getAsLong())
                        .sum();
    }

    private MutableLong counter(E kind) {
        return counts.computeIfAbsent(kind, _ -> new MutableLong());
    }
}
