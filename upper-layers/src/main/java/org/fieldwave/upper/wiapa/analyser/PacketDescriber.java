package org.fieldwave.upper.wiapa.analyser;

import org.fieldwave.mac.dissect.Dissection;
import org.fieldwave.mac.dissect.Fields;
import org.fieldwave.mac.dissect.Layer;
import org.fieldwave.mac.wiapa.frame.Address;
import org.fieldwave.mac.wire.layout.Bytes;
import org.fieldwave.mac.wire.layout.Records;
import org.fieldwave.upper.wiapa.packet.Apdu;
import org.fieldwave.upper.wiapa.packet.Attribute;
import org.fieldwave.upper.wiapa.packet.Message;
import org.fieldwave.upper.wiapa.packet.Npdu;
import org.fieldwave.upper.wiapa.packet.Reading;
import org.fieldwave.upper.wiapa.packet.Reassembly;

/** Shows a network packet and what it carries. */
final class PacketDescriber {
    private PacketDescriber() {}

    /** Adds the layers, and returns what to call the packet. */
    static String describe(Npdu packet, Reassembly reassembly, Dissection dissection) {
        Fields network = dissection
                .layer(Layer.NETWORK)
                .put("type", packet.isCommand() ? "command" : "data")
                .put("priority", packet.priority())
                .putHex("dst", packet.dst(), 2)
                .putHex("src", packet.src(), 2)
                .put("route_id", packet.routeId())
                .put("timestamp", packet.timestamp())
                .put("length", packet.length());
        if (packet.isFragment()) {
            Records.read(Npdu.Fragment.class, packet.payload().reader())
                    .ifPresent(fragment -> network.put("fragment", Records.describe(fragment)));
        }
        String route = " " + Address.format(packet.src()) + " > " + Address.format(packet.dst());
        Npdu whole = reassembly.add(packet).orElse(null);
        if (whole == null) {
            return "fragment" + route;
        }
        Apdu content = whole.content().orElse(null);
        if (content == null) {
            network.put("payload", whole.payload().toArray());
            return "packet" + route;
        }
        Fields fields = new Fields();
        if (content.isNetworkCommand()) {
            network.put("command", fields.put("id", content.id()).put("name", Records.label(content.message())));
        } else {
            fields = dissection
                    .layer(Layer.APPLICATION)
                    .put("mode", content.mode())
                    .put("vcr_id", content.vcr());
            fields.put("method", Records.label(content.message()));
        }
        describe(content.message(), fields.put("sequence", content.sequence()));
        return Records.label(content.message()) + route;
    }

    private static Fields describe(Message message, Fields fields) {
        Records.describe(message, fields);
        switch (message) {
            case Message.Read(int object, int index) -> name(object, index, fields);
            case Message.ReadResult(int object, int index, Bytes data) -> value(object, index, data, fields);
            case Message.Write(int object, int index, Bytes data) -> value(object, index, data, fields);
            case Message.WriteResult result -> name(result.object(), result.index(), fields);
            case Message.Publish(int object, int index, Bytes data) -> reading(object, index, data, fields);
            case Message.Report(int object, int index, Bytes data) -> reading(object, index, data, fields);
            case Message.ReportAck ack -> name(ack.object(), ack.index(), fields);
            case Message.Aggregate(var parts) ->
                fields.put(
                        "parts",
                        parts.stream()
                                .map(part -> describe(part.publish(), new Fields().put("member", part.member())))
                                .toList());
            default -> {}
        }
        return fields;
    }

    private static void name(int object, int index, Fields fields) {
        Attribute.of(object, index).ifPresent(attribute -> fields.put("attribute", attribute));
    }

    private static void value(int object, int index, Bytes data, Fields fields) {
        name(object, index, fields);
        Attribute.of(object, index)
                .map(Attribute::format)
                .filter(_ -> data.length() > 0)
                .ifPresent(format -> fields.put("value", format.show(data)));
    }

    private static void reading(int object, int index, Bytes data, Fields fields) {
        name(object, index, fields);
        Reading.read(data)
                .ifPresent(reading -> fields.put("value", reading.value()).put("stamp", reading.stamp()));
    }
}
