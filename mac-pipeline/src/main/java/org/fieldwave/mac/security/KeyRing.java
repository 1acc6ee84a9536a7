package org.fieldwave.mac.security;

import java.util.List;
import java.util.stream.Stream;

/**
 * The keys of a user's own networks. An analyser tries each key of the right kind, and the MIC tells which one fits.
 *
 * @param join keys with which devices join
 * @param network link-layer keys
 * @param session end-to-end keys
 */
public record KeyRing(List<Key> join, List<Key> network, List<Key> session) {
    public static final KeyRing EMPTY = new KeyRing(List.of(), List.of(), List.of());

    public KeyRing {
        join = join.stream().distinct().toList();
        network = network.stream().distinct().toList();
        session = session.stream().distinct().toList();
    }

    public static KeyRing ofJoinKeys(List<Key> keys) {
        return new KeyRing(keys, List.of(), List.of());
    }

    public KeyRing plus(KeyRing other) {
        return new KeyRing(concat(join, other.join), concat(network, other.network), concat(session, other.session));
    }

    private static List<Key> concat(List<Key> first, List<Key> second) {
        return Stream.concat(first.stream(), second.stream()).toList();
    }
}
