package org.fieldwave.mac.wirelesshart.link;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.agrona.collections.Int2ObjectHashMap;
import org.fieldwave.mac.wirelesshart.frame.Address;
import org.jspecify.annotations.Nullable;

/** A node's neighbour table. When it is full, neighbours that are merely heard are left out. */
public final class Neighbours {
    public static final int CAPACITY = 128;

    private final Int2ObjectHashMap<Neighbour> byNickname = new Int2ObjectHashMap<>();
    private final List<Neighbour> inOrder = new ArrayList<>();

    Neighbours() {}

    public @Nullable Neighbour find(long address) {
        return Address.isLong(address) ? null : byNickname.get((int) address);
    }

    /** Oldest first. */
    public List<Neighbour> all() {
        return Collections.unmodifiableList(inOrder);
    }

    /** The entry of a neighbour that has been heard; null if it has no nickname or there is no room. */
    @Nullable
    Neighbour admit(long address) {
        Neighbour known = find(address);
        boolean fits = known == null && inOrder.size() < CAPACITY && !Address.isLong(address);
        return fits ? require((int) address) : known;
    }

    /** The entry of a neighbour that the manager names. */
    Neighbour require(int nickname) {
        Neighbour neighbour = byNickname.get(nickname);
        if (neighbour == null) {
            neighbour = new Neighbour(nickname);
            byNickname.put(nickname, neighbour);
            inOrder.add(neighbour);
        }
        return neighbour;
    }

    void clear() {
        byNickname.clear();
        inOrder.clear();
    }
}
