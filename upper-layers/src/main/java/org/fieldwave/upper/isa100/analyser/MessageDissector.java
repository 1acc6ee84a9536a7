package org.fieldwave.upper.isa100.analyser;

import java.util.ArrayList;
import java.util.Comparator;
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
import org.fieldwave.mac.isa100.table.NeighborRow;
import org.fieldwave.mac.security.Key;
import org.fieldwave.mac.security.KeyList;
import org.fieldwave.mac.wire.layout.Records;
import org.fieldwave.upper.isa100.object.Item;
import org.fieldwave.upper.isa100.object.Join;
import org.fieldwave.upper.isa100.object.JoinSecret;
import org.fieldwave.upper.isa100.object.Provisioning;
import org.fieldwave.upper.isa100.object.Values;
import org.fieldwave.upper.isa100.packet.Apdu;
import org.fieldwave.upper.isa100.packet.Apdus;
import org.fieldwave.upper.isa100.packet.Ports;
import org.fieldwave.upper.isa100.packet.Result;

/** Names one subnet's application messages, and learns from them: keys, addresses, tags and links. */
final class MessageDissector {
    private static final int MOST_REMEMBERED = 8192;

    final KeyList sessionKeys;

    private final LinkCheck link;
    private final KnownJoinKeys joinKeys;
    private final boolean showKeys;
    private final Map<Call, Asked> calls = new BoundedMap<>(MOST_REMEMBERED);
    private final Map<Place, LinkRow> links = new BoundedMap<>(MOST_REMEMBERED);
    private final Map<Long, String> tags = new BoundedMap<>(MOST_REMEMBERED);

    private record Place(long address, int slot) {}

    private record Call(long client, long server, int id) {}

    /** A response does not say what it answers. */
    private record Asked(Item item, Optional<?> arguments) {}

    MessageDissector(LinkCheck link, KnownJoinKeys joinKeys, List<Key> givenSessionKeys, boolean showKeys) {
        this.link = link;
        this.showKeys = showKeys;
        this.joinKeys = joinKeys;
        sessionKeys = new KeyList(givenSessionKeys);
    }

    Optional<String> tag(long eui64) {
        return Optional.ofNullable(tags.get(eui64));
    }

    /** The links that a node was seen to be given, and not to lose. */
    List<LinkRow> links(long address) {
        return links.entrySet().stream()
                .filter(each -> each.getKey().address == address)
                .map(Map.Entry::getValue)
                .sorted(Comparator.comparingInt(LinkRow::slot))
                .toList();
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
            value.ifPresent(content -> learn(content, fields));
            if (known == Item.LINK && message.body() instanceof Apdu.Write write) {
                links.compute(
                        new Place(call.server, write.indexes().getFirst()),
                        (_, _) -> message.value(LinkRow.class).orElse(null));
            }
            if (!(message.body() instanceof Apdu.Publish)) {
                calls.put(call, new Asked(known, value));
            }
        });
        return item;
    }

    private Optional<Item> describeAnswer(Apdu message, Optional<Asked> asked, Fields fields) {
        asked.ifPresent(call -> describeValue(message, call.item, call.item.resultType(), fields)
                .ifPresent(result -> call.arguments.ifPresent(arguments -> learn(arguments, result))));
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

    private void learn(Object content, Fields fields) {
        switch (content) {
            case Join.SecurityRequest request -> fields.put(Mic.FIELD, joinKeys.check(request));
            case Join.Request request -> tags.put(request.eui64(), request.tag());
            case NeighborRow neighbor -> link.learnEui64(neighbor.address(), neighbor.eui64());
            case Values.SessionRow session -> sessionKeys.learn(session.toKey());
            case Provisioning.TargetKey target -> joinKeys.learn(target.toKey());
            default -> {}
        }
    }

    private void learn(Object arguments, Object result) {
        if (arguments instanceof Join.SecurityRequest request && result instanceof Join.SecurityResponse response) {
            joinKeys.keyOf(request)
                    .flatMap(key -> new JoinSecret(key, request, response.challenge()).open(response))
                    .ifPresent(keys -> {
                        link.keys.learn(keys.link());
                        sessionKeys.learn(keys.session());
                    });
        } else if (arguments instanceof Join.Request request && result instanceof Join.Response response) {
            link.learnEui64(response.address(), request.eui64());
        }
    }
}
