package org.fieldwave.upper.wirelesshart.analyser;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.fieldwave.mac.dissect.Fields;
import org.fieldwave.mac.wirelesshart.frame.Address;
import org.fieldwave.mac.wirelesshart.frame.Advertisement;
import org.fieldwave.upper.wirelesshart.command.Command;
import org.fieldwave.upper.wirelesshart.command.CommandType;
import org.fieldwave.upper.wirelesshart.command.Field;
import org.fieldwave.upper.wirelesshart.command.Values;

/** What was heard of one device: its names, and the tables whose writing it confirmed. */
final class SeenDevice {
    private static final int MOST_ENTRIES = 1024;

    private record Table(String name, List<Field<?>> key, Set<CommandType> writers, Set<CommandType> deleters) {}

    private static final List<Table> TABLES = List.of(
            new Table(
                    "superframes",
                    List.of(Field.SUPERFRAME),
                    Set.of(CommandType.WRITE_SUPERFRAME),
                    Set.of(CommandType.DELETE_SUPERFRAME)),
            new Table(
                    "links",
                    List.of(Field.SUPERFRAME, Field.SLOT, Field.NEIGHBOUR),
                    Set.of(CommandType.ADD_LINK),
                    Set.of(CommandType.DELETE_LINK, CommandType.DELETE_SUPERFRAME)),
            new Table("neighbours", List.of(Field.NEIGHBOUR), Set.of(CommandType.WRITE_NEIGHBOUR_FLAGS), Set.of()),
            new Table(
                    "graph_edges",
                    List.of(Field.GRAPH, Field.NEIGHBOUR),
                    Set.of(CommandType.ADD_GRAPH_EDGE),
                    Set.of(CommandType.DELETE_GRAPH_EDGE)),
            new Table(
                    "routes", List.of(Field.ROUTE), Set.of(CommandType.WRITE_ROUTE), Set.of(CommandType.DELETE_ROUTE)),
            new Table(
                    "services",
                    List.of(Field.SERVICE),
                    Set.of(CommandType.REQUEST_SERVICE, CommandType.WRITE_SERVICE),
                    Set.of(CommandType.DELETE_SERVICE)));

    private final Map<Table, List<Command>> tables = new HashMap<>();
    private long eui64;
    private String tag = "";
    private long frames;
    private Optional<Advertisement> advertisement = Optional.empty();

    void onFrame() {
        frames++;
    }

    void onAdvertisement(Advertisement latest) {
        advertisement = Optional.of(latest);
    }

    /** It joined under its long address, and has this nickname now. */
    void takeOver(long longAddress, SeenDevice joiner) {
        eui64 = longAddress;
        tag = joiner.tag;
        frames += joiner.frames;
        tables.clear();
    }

    /** Takes in a successful response that echoes a change to this device. */
    void onConfirmed(Command response, Values fields) {
        if (response.type() == CommandType.READ_LONG_TAG || response.type() == CommandType.WRITE_LONG_TAG) {
            tag = fields.get(Field.LONG_TAG);
        }
        for (Table table : TABLES) {
            boolean writes = table.writers.contains(response.type());
            if (writes || table.deleters.contains(response.type())) {
                List<Command> entries = tables.computeIfAbsent(table, _ -> new ArrayList<>());
                entries.removeIf(entry -> matches(table, entry.values().orElseThrow(), fields));
                if (writes && entries.size() < MOST_ENTRIES) {
                    entries.add(response);
                }
            }
        }
    }

    /** A command that gives only a part of the key, as deleting a superframe does for links, matches all with that part. */
    private static boolean matches(Table table, Values entry, Values command) {
        return table.key.stream()
                .allMatch(field ->
                        command.find(field).isEmpty() || command.find(field).equals(entry.find(field)));
    }

    Fields describe(long address) {
        Fields described = new Fields().put("address", Address.format(address));
        if (eui64 != 0) {
            described.put("eui64", Address.format(eui64));
        }
        if (!tag.isEmpty()) {
            described.put("tag", tag);
        }
        described.put("frames", frames);
        advertisement.ifPresent(latest -> described.put("advertisement", Descriptions.of(latest)));
        TABLES.stream()
                .filter(tables::containsKey)
                .forEach(table -> described.put(
                        table.name,
                        tables.getOrDefault(table, List.of()).stream()
                                .map(SeenDevice::describe)
                                .toList()));
        return described;
    }

    private static Fields describe(Command entry) {
        Fields described = new Fields();
        entry.describeFields(false).asMap().forEach((name, value) -> {
            if (!name.equals(Field.ENTRIES_LEFT.toString())) {
                described.put(name, value);
            }
        });
        return described;
    }
}
