package org.fieldwave.upper.wiapa.node;

import java.util.ArrayList;
import java.util.List;
import org.fieldwave.mac.node.Timer;
import org.fieldwave.mac.wiapa.frame.Address;
import org.fieldwave.mac.wiapa.frame.Priority;
import org.fieldwave.upper.wiapa.object.Attributes;
import org.fieldwave.upper.wiapa.packet.Apdu;
import org.fieldwave.upper.wiapa.packet.Attribute;
import org.fieldwave.upper.wiapa.packet.Message;
import org.fieldwave.upper.wiapa.packet.Message.Mirror.Aggregation;
import org.fieldwave.upper.wiapa.packet.Npdu;
import org.fieldwave.upper.wiapa.packet.ObjectKind;

/** A head's aggregation object (6.5.5). It sends what it has gathered once a period, and sooner if a packet is full. */
final class Aggregator {
    private static final int MIN_PDU_OCTETS = Apdu.HEADER_OCTETS + Message.Aggregate.Part.OCTETS;

    private final Layers layers;
    private final int number;
    private final Timer timer;
    private final List<Message.Aggregate.Part> parts = new ArrayList<>();
    private int maxPduOctets;
    private int periodS;

    Aggregator(Layers layers, Aggregation settings) {
        this.layers = layers;
        number = settings.number();
        maxPduOctets = settings.maxPduSize();
        periodS = settings.periodS();
        timer = layers.host().newTimer(this::flush);
        Attributes attributes = layers.attributes();
        int id = ObjectKind.AGGREGATION.id(number);
        attributes.show(id, Attribute.MAX_PDU_SIZE, () -> maxPduOctets);
        attributes.allow(
                id, Attribute.MAX_PDU_SIZE, MIN_PDU_OCTETS, Npdu.MAX_NSDU_OCTETS, size -> maxPduOctets = (int) size);
        attributes.show(id, Attribute.AGGREGATION_PERIOD_S, () -> periodS);
        attributes.allow(id, Attribute.AGGREGATION_PERIOD_S, 0, 0xFF, seconds -> periodS = (int) seconds);
    }

    /** With the defaults of table 2. */
    static Aggregation defaults(int number) {
        return new Aggregation(number, 40, 1);
    }

    Aggregation settings() {
        return new Aggregation(number, maxPduOctets, periodS);
    }

    void add(int member, Message.Publish publish) {
        if (parts.isEmpty()) {
            timer.wakeAt(layers.host().nowNs() + periodS * 1_000_000_000L);
        }
        parts.add(new Message.Aggregate.Part(Address.member(member), publish));
        if (Apdu.HEADER_OCTETS + (parts.size() + 1) * Message.Aggregate.Part.OCTETS > maxPduOctets) {
            flush();
        }
    }

    void stop() {
        flush();
        layers.attributes().remove(ObjectKind.AGGREGATION.id(number));
    }

    private void flush() {
        timer.cancel();
        if (!parts.isEmpty()) {
            // The inter-cluster VCR is named by its cluster and its aggregation object.
            int vcr = layers.link().address() | number;
            layers.endpoint()
                    .send(Address.GATEWAY, Priority.PROCESS_DATA, vcr, new Message.Aggregate(List.copyOf(parts)));
            parts.clear();
        }
    }
}
