package org.fieldwave.upper.wiapa.manager;

import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import org.fieldwave.mac.wiapa.frame.Address;
import org.fieldwave.upper.wiapa.network.NetworkProfile;
import org.fieldwave.upper.wiapa.packet.Apdu;
import org.fieldwave.upper.wiapa.packet.Attribute;
import org.fieldwave.upper.wiapa.packet.Message;
import org.fieldwave.upper.wiapa.packet.ObjectKind;
import org.fieldwave.upper.wiapa.packet.Vcr;

/** The data VCRs of all clusters, and what follows from them: loads, and the aggregation management object (6.5.5). */
final class VcrTable {
    private static final int MAX_PERIOD_S = 255;

    private final NetworkProfile profile;
    private final int aggregateOctets;
    private final List<Vcr> vcrs = new ArrayList<>();

    VcrTable(NetworkProfile profile, int aggregateOctets) {
        this.profile = profile;
        this.aggregateOctets = aggregateOctets;
    }

    /** Sets or releases a VCR, and returns what would undo that. */
    Vcr put(Vcr vcr) {
        Vcr before =
                vcrs.stream().filter(vcr::hasSameSource).findFirst().orElse(new Vcr(vcr.member(), vcr.object(), 0, 0));
        vcrs.remove(before);
        if (vcr.periodMs() > 0) {
            vcrs.add(vcr);
        }
        return before;
    }

    void release(IntPredicate members) {
        vcrs.removeIf(vcr -> members.test(vcr.member()));
    }

    /** The packets that a cluster sends to the gateway in a superframe. */
    double load(int head) {
        double perSecond = 0;
        int partsPerPacket = (aggregateOctets - Apdu.HEADER_OCTETS) / Message.Aggregate.Part.OCTETS;
        for (var group : byAggregator(head).entrySet()) {
            double values = group.getValue().stream()
                    .mapToDouble(vcr -> 1e3 / vcr.periodMs())
                    .sum();
            double packets = Math.max(values / partsPerPacket, 1.0 / periodS(group.getValue()));
            perSecond += group.getKey() == 0 ? values : Math.min(values, packets);
        }
        return perSecond * profile.link().superframeNs() / 1e9;
    }

    /** How a head's aggregation objects are to be set: each to the shortest period of those that it serves. */
    List<Message.Write> aggregation(int head) {
        List<Message.Write> writes = new ArrayList<>();
        byAggregator(head).tailMap(1).forEach((number, served) -> {
            writes.add(write(number, Attribute.MAX_PDU_SIZE, aggregateOctets));
            writes.add(write(number, Attribute.AGGREGATION_PERIOD_S, periodS(served)));
        });
        return writes;
    }

    /** A head holds a value for no more than a quarter of a packet's life. */
    private int periodS(List<Vcr> served) {
        long shortestMs = served.stream().mapToLong(Vcr::periodMs).min().orElseThrow();
        return Math.clamp(Math.min(shortestMs / 1000, profile.lifetimeNs() / 4_000_000_000L), 1, MAX_PERIOD_S);
    }

    private SortedMap<Integer, List<Vcr>> byAggregator(int head) {
        return vcrs.stream()
                .filter(vcr -> Address.headOf(vcr.member()) == head && vcr.object() != 0)
                .collect(Collectors.groupingBy(Vcr::aggregator, TreeMap::new, Collectors.toList()));
    }

    private static Message.Write write(int number, Attribute attribute, int value) {
        return new Message.Write(
                ObjectKind.AGGREGATION.id(number),
                attribute.index(),
                attribute.format().encode(value).orElseThrow());
    }
}
