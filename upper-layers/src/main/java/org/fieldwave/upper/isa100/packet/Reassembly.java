package org.fieldwave.upper.isa100.packet;

import java.util.BitSet;
import java.util.Map;
import java.util.Optional;
import org.fieldwave.mac.dissect.BoundedMap;

/** Puts fragments together, in any order. When too many packets are unfinished, the oldest is dropped. */
public final class Reassembly {
    private static final int MOST_PACKETS = 64;

    private record Name(int source, int destination, int tag, int size) {}

    private static final class Unfinished {
        private final byte[] octets;
        private final BitSet arrived = new BitSet();

        Unfinished(int size) {
            octets = new byte[size];
        }
    }

    private final Map<Name, Unfinished> packets = new BoundedMap<>(MOST_PACKETS);

    /** The whole packet, if this was its last missing piece. */
    public Optional<byte[]> add(int source, int destination, Fragment fragment) {
        Name name = new Name(source, destination, fragment.tag(), fragment.size());
        Unfinished packet = packets.computeIfAbsent(name, _ -> new Unfinished(fragment.size()));
        int length = fragment.content().length();
        System.arraycopy(fragment.content().toArray(), 0, packet.octets, fragment.offset(), length);
        packet.arrived.set(fragment.offset(), fragment.offset() + length);
        if (packet.arrived.cardinality() < fragment.size()) {
            return Optional.empty();
        }
        packets.remove(name);
        return Optional.of(packet.octets);
    }
}
