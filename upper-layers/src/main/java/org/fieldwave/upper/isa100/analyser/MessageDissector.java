package org.fieldwave.upper.isa100.analyser;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.fieldwave.mac.dissect.BoundedMap;
import org.fieldwave.mac.dissect.Dissection;
import org.fieldwave.mac.dissect.Fields;
import org.fieldwave.mac.dissect.Layer;
import org.fieldwave.mac.dissect.Mic;
import org.fieldwave.mac.dissect.Value;
import org.fieldwave.mac.isa100.table.LinkRow;
import org.fieldwave.mac.wire.layout.Records;
import org.fieldwave.upper.isa100.object.Item;
import org.fieldwave.upper.isa100.object.Join;
import org.fieldwave.upper.isa100.object.Values;
import org.fieldwave.upper.isa100.packet.Apdu;
import org.fieldwave.upper.isa100.packet.Apdus;
import org.fieldwave.upper.isa100.packet.Ports;
import org.fieldwave.upper.isa100.packet.Result;

/** Names one subnet's application messages, and passes on what can be learnt from them. */
final class MessageDissector {
    private static final int MOST_REMEMBERED = 8192;

    private final Lessons lessons;
    private final boolean showKeys;
    private final Map<Call, Asked> calls = new BoundedMap<>(MOST_REMEMBERED);

    private record Call(long client, long server, int id) {}

    /** A response does not say what it answers. */
    private record Asked(Item item, Optional<?> arguments) {}

    MessageDissector(Lessons lessons, boolean showKeys) {
        this.lessons = lessons;
        this.showKeys = showKeys;
    }

    /** Adds the application layer, and returns what to say of it. */
    String dissect(long source, long destination, Ports ports, byte[] content, Dissection dissection) {
        List<Fields> described = new ArrayList<>();
        Set<String> names = new LinkedHashSet<>();
        for (Apdu message : Apdus.read(content)) {
            Fields fields = describeHead(message);
            Optional<Item> item = message.isAnswer()
                    ? describeAnswer(
                            message,
                            Optional.ofNullable(calls.get(new Call(destination, source, message.id()))),
                            fields)
                    : describeRequest(message, ports, new Call(source, destination, message.id()), fields);
            if (item.isEmpty() && message.value().length() > 0) {
                // What is not understood might be a key.
                fields.put(
                        "data",
                        showKeys || !isManagement(ports) ? message.value().toString() : "(hidden)");
            }
            described.add(fields);
            names.add(Fields.label(message.body().service())
                    + (message.body() instanceof Apdu.Response ? " response" : "")
                    + item.map(known -> " " + Fields.label(known)).orElse("")
                    + Stream.of("value.readings.0.value", "value.value")
                            .flatMap(path -> fields.find(path).stream())
                            .map(number -> " " + number)
                            .collect(Collectors.joining()));
        }
        Fields application = dissection.layer(Layer.APPLICATION).put("messages", described);
        if (described.isEmpty()) {
            application.put("malformed", true);
            return "malformed messages";
        }
        return String.join(", ", names);
    }

    private static boolean isManagement(Ports ports) {
        return ports.source() == Ports.SYSTEM_MANAGEMENT || ports.destination() == Ports.SYSTEM_MANAGEMENT;
    }

    private static Fields describeHead(Apdu message) {
        Fields fields = new Fields()
                .put("service", message.body().service())
                .put("response", message.body() instanceof Apdu.Response)
                .put("src_object", message.sourceObject())
                .put("dst_object", message.destinationObject())
                .put(message.body() instanceof Apdu.Publish ? "freshness" : "id", message.id());
        return switch (message.body()) {
            case Apdu.Read read -> describeAttribute(read.attribute(), read.indexes(), fields);
            case Apdu.Write write -> describeAttribute(write.attribute(), write.indexes(), fields);
            case Apdu.Execute execute -> fields.put("method", execute.method());
            case Apdu.Alert alert ->
                fields.put("port", Ports.BASE + alert.port())
                        .put("object", alert.object())
                        .put("tai_s", alert.taiNs() / 1e9)
                        .putHex("flags", alert.flags(), 1)
                        .put("type", alert.type());
            case Apdu.Response response ->
                fields.put("congested", response.congested())
                        .put("result_code", response.result())
                        .put(
                                "result",
                                Result.of(response.result()).map(Fields::label).orElse("other"));
            case Apdu.Publish _, Apdu.AlertAck _, Apdu.Tunnel _ -> fields;
        };
    }

    private static Fields describeAttribute(int attribute, List<Integer> indexes, Fields fields) {
        fields.put("attribute", attribute);
        return indexes.isEmpty()
                ? fields
                : fields.put("indexes", indexes.stream().map(Value.Whole::new).toList());
    }

    private Optional<Item> describeRequest(Apdu message, Ports ports, Call call, Fields fields) {
        Optional<Item> item = Item.of(ports.destination(), message);
        item.ifPresent(known -> {
            Optional<?> value = describeValue(message, known, known.valueType(), fields);
            value.ifPresent(lessons::onRequest);
            if (value.orElse(null) instanceof Join.SecurityRequest request) {
                fields.put(Mic.FIELD, lessons.joinKeys.check(request));
            }
            if (known == Item.LINK && message.body() instanceof Apdu.Write write) {
                lessons.onLinkWritten(call.server, write.indexes().getFirst(), message.value(LinkRow.class));
            }
            if (!(message.body() instanceof Apdu.Publish)) {
                calls.put(call, new Asked(known, value));
            }
        });
        return item;
    }

    private Optional<Item> describeAnswer(Apdu message, Optional<Asked> asked, Fields fields) {
        asked.ifPresent(call -> describeValue(message, call.item, call.item.resultType(), fields)
                .ifPresent(result -> call.arguments.ifPresent(arguments -> lessons.onAnswer(arguments, result))));
        return asked.map(Asked::item);
    }

    private Optional<?> describeValue(Apdu message, Item item, Class<?> type, Fields fields) {
        fields.put("name", item);
        Optional<?> value = message.value(type);
        if (value.isPresent()) {
            Fields described = Records.describe(value.get());
            fields.put(
                    "value",
                    value.get() instanceof Values.HoldsKey && !showKeys ? described.put("key", "(hidden)") : described);
        } else if (message.value().length() > 0) {
            fields.put("malformed", true);
        }
        return value;
    }
}
