package org.fieldwave.mac.security;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.fieldwave.mac.dissect.Value;

/** Keys of one kind, the one that last fitted first. */
public final class KeyList {
    private static final int MOST_LEARNT = 256;

    private final Deque<Ccm> keys = new ArrayDeque<>();
    private final int capacity;

    public KeyList(List<Key> given) {
        given.forEach(key -> keys.add(new Ccm(key)));
        capacity = given.size() + MOST_LEARNT;
    }

    public boolean isEmpty() {
        return keys.isEmpty();
    }

    public void learn(Key key) {
        if (keys.stream().noneMatch(known -> known.key().equals(key))) {
            keys.addFirst(new Ccm(key));
            if (keys.size() > capacity) {
                keys.removeLast();
            }
        }
    }

    /** The first result that a key gives. */
    public <T> Optional<T> first(Function<Ccm, Optional<T>> attempt) {
        for (Iterator<Ccm> each = keys.iterator(); each.hasNext(); ) {
            Ccm key = each.next();
            Optional<T> result = attempt.apply(key);
            if (result.isPresent()) {
                each.remove();
                keys.addFirst(key);
                return result;
            }
        }
        return Optional.empty();
    }

    public List<Value.Text> reveal() {
        return keys.stream().map(ccm -> new Value.Text(ccm.key().revealHex())).toList();
    }
}
