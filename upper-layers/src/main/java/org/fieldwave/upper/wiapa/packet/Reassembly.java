package org.fieldwave.upper.wiapa.packet;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import org.fieldwave.mac.wire.OctetWriter;
import org.fieldwave.mac.wire.layout.Bytes;
import org.fieldwave.mac.wire.layout.Records;

/** Puts fragments together, in any order. When too many packets are incomplete, the oldest is given up. */
public final class Reassembly {
    private static final int MAX_OPEN = 32;

    private record Id(int source, int destination, long timestamp, int tag, int count) {}

    private final Map<Id, SortedMap<Integer, Bytes>> open = new LinkedHashMap<>();

    /** Returns the whole packet once there is one. A packet that is no fragment is whole already. */
    public Optional<Npdu> add(Npdu packet) {
        if (!packet.isFragment()) {
            return Optional.of(packet);
        }
        return Records.read(Npdu.Fragment.class, packet.payload().reader())
                .filter(fragment -> fragment.index() < fragment.count())
                .flatMap(fragment -> add(packet, fragment));
    }

    private Optional<Npdu> add(Npdu packet, Npdu.Fragment fragment) {
        Id id = new Id(packet.src(), packet.dst(), packet.timestamp(), fragment.tag(), fragment.count());
        SortedMap<Integer, Bytes> parts = open.computeIfAbsent(id, _ -> new TreeMap<>());
        parts.put(fragment.index(), fragment.part());
        if (parts.size() < fragment.count()) {
            if (open.size() > MAX_OPEN) {
                open.remove(open.keySet().iterator().next());
            }
            return Optional.empty();
        }
        open.remove(id);
        OctetWriter whole = new OctetWriter();
        parts.values().forEach(part -> whole.octets(part.toArray()));
        return whole.length() > Npdu.MAX_NSDU_OCTETS ? Optional.empty() : Optional.of(packet.joined(Bytes.of(whole)));
    }
}
