package org.fieldwave.runtime.sim.wirelesshart;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.fieldwave.runtime.sim.world.RunOptions;
import org.fieldwave.runtime.sim.world.Settings;
import org.fieldwave.runtime.sim.world.Station;
import org.fieldwave.runtime.sim.world.World;
import org.fieldwave.upper.wirelesshart.command.Codes;
import org.fieldwave.upper.wirelesshart.command.Command;
import org.fieldwave.upper.wirelesshart.command.CommandType;
import org.fieldwave.upper.wirelesshart.command.Field;
import org.fieldwave.upper.wirelesshart.command.Values;
import org.fieldwave.upper.wirelesshart.packet.TokenFrame;

/** A scenario that a test steps through, with a technician's access to every node. */
final class Rig {
    /** One end of a link, as its node reports it. */
    record HeldLink(
            int node,
            int superframe,
            int period,
            int slot,
            int offset,
            int neighbour,
            boolean sends,
            Codes.LinkKind kind) {}

    final World world;
    final Plant plant;

    Rig(String text, RunOptions options) {
        WirelessHartStack stack = new WirelessHartStack();
        Settings settings = Settings.parse("rig", text);
        world = new World(settings, stack.roles(), options);
        plant = new Plant(world);
        stack.build(plant);
        Stream.of("version", "description", "protocol").forEach(settings::has);
        world.seal();
    }

    Rig runUntil(int seconds) {
        world.loop().runUntil(seconds * 1_000_000_000L);
        return this;
    }

    Station station(String name) {
        return world.find(name).orElseThrow();
    }

    /** Asks on a device's maintenance port. */
    Command ask(String device, Command request) {
        Station station = station(device);
        List<Command> responses = new ArrayList<>();
        plant.applications
                .running(station)
                .orElseThrow()
                .device()
                .maintenancePort()
                .hear(
                        TokenFrame.request(TokenFrame.Target.ofUniqueId(Plant.uniqueId(station)), request),
                        frame -> responses.add(frame.command()));
        return responses.getFirst();
    }

    int nickname(String device) {
        return ask(device, CommandType.READ_NICKNAME.request())
                .values()
                .orElseThrow()
                .get(Field.NICKNAME);
    }

    Command askManager(Command request) {
        return plant.backbone.manager().orElseThrow().ask(request);
    }

    List<HeldLink> links(String device) {
        return links(request -> ask(device, request));
    }

    /** The links of every access point, and of every device that has power. */
    List<HeldLink> links() {
        return Stream.concat(
                        plant.backbone.accessPoints().stream().map(point -> links(point::execute)),
                        world.stations().stream()
                                .filter(each -> plant.applications.running(each).isPresent())
                                .map(each -> links(each.name())))
                .flatMap(List::stream)
                .toList();
    }

    private static List<HeldLink> links(Function<Command, Command> node) {
        int nickname = node.apply(CommandType.READ_NICKNAME.request())
                .values()
                .orElseThrow()
                .get(Field.NICKNAME);
        Map<Integer, Integer> periods = table(node, CommandType.READ_SUPERFRAMES, Field.INDEX).stream()
                .collect(Collectors.toMap(each -> each.get(Field.SUPERFRAME), each -> each.get(Field.SLOTS)));
        return table(node, CommandType.READ_LINKS, Field.LONG_INDEX).stream()
                .map(each -> new HeldLink(
                        nickname,
                        each.get(Field.SUPERFRAME),
                        periods.get(each.get(Field.SUPERFRAME)),
                        each.get(Field.SLOT),
                        each.get(Field.CHANNEL_OFFSET),
                        each.get(Field.NEIGHBOUR),
                        (each.get(Field.LINK_OPTIONS) & Codes.LINK_TRANSMIT) != 0,
                        each.get(Field.LINK_KIND)))
                .toList();
    }

    private static List<Values> table(Function<Command, Command> node, CommandType read, Field<Integer> index) {
        List<Values> all = new ArrayList<>();
        List<Values> page;
        do {
            page = node.apply(read.request(Values.of(index, all.size()).set(Field.COUNT, 255)))
                    .values()
                    .orElseThrow()
                    .entries();
        } while (all.addAll(page));
        return all;
    }
}
