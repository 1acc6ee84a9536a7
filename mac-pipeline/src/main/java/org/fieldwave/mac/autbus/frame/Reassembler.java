package org.fieldwave.mac.autbus.frame;

import java.util.LinkedHashMap;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.SequencedMap;
import java.util.TreeMap;
import org.fieldwave.mac.wire.OctetReader;
import org.fieldwave.mac.wire.OctetWriter;

/**
 * Joins {@link Fragments}, in any order. A message that is sent again keeps its tag, so its fragments add up over the
 * attempts. Memory is bounded: the oldest unfinished message gives way.
 */
public final class Reassembler {
    private static final int MAX_UNFINISHED = 256;

    private record Key(int source, int tag, int count) {}

    private final SequencedMap<Key, NavigableMap<Integer, byte[]>> unfinished = new LinkedHashMap<>();

    /** Whether a well-formed common DLPDU is whole, or a fragment that {@link #accept} can use. */
    public static boolean isUsable(Dlpdu dlpdu) {
        return dlpdu.fragment() <= (dlpdu.tail().u16be() & Fragments.MAX_COUNT);
    }

    /** The message that this usable DLPDU completes, if any. */
    public Optional<byte[]> accept(Dlpdu dlpdu) {
        OctetReader payload = dlpdu.tail();
        if (dlpdu.fragment() == 0) {
            return Optional.of(payload.rest());
        }
        int word = payload.u16be();
        Key key = new Key(dlpdu.get(Field.SOURCE), word >> 4, word & Fragments.MAX_COUNT);
        if (!unfinished.containsKey(key)) {
            makeRoomFor(key);
        }
        NavigableMap<Integer, byte[]> pieces = unfinished.computeIfAbsent(key, _ -> new TreeMap<>());
        pieces.put(dlpdu.fragment(), payload.rest());
        if (pieces.size() < key.count) {
            return Optional.empty();
        }
        unfinished.remove(key);
        OctetWriter message = new OctetWriter();
        pieces.descendingMap().values().forEach(message::octets);
        return Optional.of(message.toByteArray());
    }

    /** Forgets what is half a round of tags away, lest it be joined to the next message of its tag. */
    private void makeRoomFor(Key key) {
        unfinished.keySet().removeIf(old -> {
            int age = Math.floorMod(key.tag - old.tag, Fragments.TAGS);
            return old.source == key.source && age > Fragments.TAGS / 4 && age < Fragments.TAGS * 3 / 4;
        });
        if (unfinished.size() == MAX_UNFINISHED) {
            unfinished.pollFirstEntry();
        }
    }
}
