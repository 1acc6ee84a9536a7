package org.fieldwave.runtime.sim.wirelesshart;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.fieldwave.mac.dissect.Fields;
import org.fieldwave.mac.wirelesshart.frame.Address;
import org.fieldwave.runtime.sim.world.Settings;
import org.fieldwave.runtime.sim.world.Station;
import org.fieldwave.runtime.sim.world.World;
import org.fieldwave.upper.wirelesshart.command.Command;
import org.fieldwave.upper.wirelesshart.device.Handheld;
import org.fieldwave.upper.wirelesshart.device.Instrument;
import org.fieldwave.upper.wirelesshart.host.HostClient;
import org.fieldwave.upper.wirelesshart.host.HostInterface;
import org.fieldwave.upper.wirelesshart.node.DeviceNode;
import org.fieldwave.upper.wirelesshart.packet.TokenFrame;
import org.fieldwave.upper.wirelesshart.service.BlockClient;
import org.fieldwave.upper.wirelesshart.service.BlockPort;
import org.fieldwave.upper.wirelesshart.service.Peer;

/** The {@code [[event]]} actions by which a scenario plays a host, a technician with a handheld, or a device's own firmware. */
final class Errands {
    private static final Pattern COMMAND = Pattern.compile("\\s*(\\d{1,5})(\\s+[\\p{XDigit}\\s]*)?");
    private static final int MOST_DATA_OCTETS = 250;
    private static final int MOST_COMMANDS = 100;

    private enum Way {
        AIR,
        WIRE
    }

    private final World world;
    private final Applications applications;
    private final Station gateway;
    private final HostInterface hosts;
    private final HostClient client = new HostClient(_ -> {});
    private final Map<Station, Optional<Handheld>> handhelds = new HashMap<>();

    private Errands(Plant plant, Station gateway, HostInterface hosts) {
        world = plant.world;
        applications = plant.applications;
        this.gateway = gateway;
        this.hosts = hosts;
    }

    static void define(Plant plant, Station gateway, HostInterface hosts, List<Station> handheldStations) {
        Errands errands = new Errands(plant, gateway, hosts);
        plant.applications.name(gateway.name(), Address.GATEWAY_UNIQUE_ID, gateway);
        handheldStations.forEach(station -> errands.addHandheld(station, plant.deviceNode(station)));
        plant.world.defineAction("request", errands::request);
        plant.world.defineAction("maintain", errands::maintain);
        plant.world.defineAction("status", errands::status);
        plant.world.defineAction("exchange-blocks", errands::exchangeBlocks);
        plant.world.defineAction("send-block", errands::sendBlock);
    }

    private void addHandheld(Station station, Supplier<DeviceNode> newNode) {
        Instrument instrument = Instrument.handheld(Plant.uniqueId(station), station.name());
        handhelds.put(station, Optional.empty());
        station.onPowerUp(() -> {
            handhelds.put(station, Optional.of(Handheld.start(station, newNode.get(), instrument)));
            station.onPowerLoss(() -> handhelds.put(station, Optional.empty()));
        });
    }

    private Runnable request(Settings event) {
        Applications.Addressee device = applications.addressee(event, "device");
        List<Command> requests = commands(event);
        return () -> Handheld.askInTurn(asHost(device), requests, tell("a host", device));
    }

    private Runnable maintain(Settings event) {
        Station station = world.station(event, "node");
        if (!handhelds.containsKey(station)) {
            throw event.error("node", "'" + station.name() + "' is not a handheld");
        }
        Applications.Addressee device = applications.addressee(event, "device");
        Way way = event.choice("by", Way.AIR);
        boolean isGateway = device.uniqueId() == Address.GATEWAY_UNIQUE_ID;
        if (way == Way.WIRE ? isGateway : !isGateway && device.uniqueId() != Plant.uniqueId(device.station())) {
            throw event.error("by", "a handheld reaches the gateway only by air, and a sub-device only by wire");
        }
        List<Command> requests = commands(event);
        Consumer<List<Command>> responses = tell(station.name(), device);
        return () -> handhelds
                .getOrDefault(station, Optional.empty())
                .ifPresentOrElse(
                        handheld -> {
                            if (way == Way.WIRE) {
                                whileOn(
                                        device.station(),
                                        on -> Handheld.askInTurn(
                                                handheld.wired(on.wire(), device.uniqueId()), requests, responses));
                            } else if (isGateway) {
                                handheld.askGateway(requests, responses);
                            } else {
                                handheld.maintain(device.uniqueId(), requests, responses);
                            }
                        },
                        () -> world.note(station.name() + " has no power"));
    }

    private Runnable status(Settings event) {
        Station station = applications.device(event, "node");
        int bits = event.integer("bits", 0, Integer.MAX_VALUE);
        return () -> whileOn(station, on -> on.device().setStatus(bits));
    }

    private Runnable exchangeBlocks(Settings event) {
        Applications.Addressee device = applications.addressee(event, "device");
        int octets = event.integer("octets", 0, BlockPort.MAX_BLOCK_OCTETS, 0);
        return () -> BlockClient.exchange(
                asHost(device),
                0,
                Applications.sawtooth(octets),
                result -> world.note(result.map(block -> "a host fetched a block of " + block.length + " octets from ")
                                .orElse("a host's block transfer failed with ")
                        + device.tag()));
    }

    private Runnable sendBlock(Settings event) {
        Station station = applications.device(event, "node");
        int octets = event.integer("octets", 1, BlockPort.MAX_BLOCK_OCTETS);
        return () -> whileOn(
                station,
                on -> on.device()
                        .sendBlock(
                                0,
                                Applications.sawtooth(octets),
                                arrived -> world.note(station.name() + (arrived ? " sent" : " could not send")
                                        + " a block of " + octets + " octets")));
    }

    private void whileOn(Station station, Consumer<Applications.Running> action) {
        applications.running(station).ifPresentOrElse(action, () -> world.note(station.name() + " has no power"));
    }

    /** Each response comes as an event of its own, so that a long transfer from the gateway itself does not recurse. */
    private Peer asHost(Applications.Addressee device) {
        TokenFrame.Target target = TokenFrame.Target.ofUniqueId(device.uniqueId());
        Peer once = (request, response) -> hosts.request(
                client,
                TokenFrame.request(target, request),
                frame -> world.loop().at(world.loop().nowNs(), () -> response.accept(frame.command())));
        return once.persistent(gateway);
    }

    private Consumer<List<Command>> tell(String asker, Applications.Addressee device) {
        return responses -> responses.forEach(response -> {
            Fields fields = response.describeFields(false);
            world.note(device.tag() + " answered " + asker + ": " + response + (fields.isEmpty() ? "" : " " + fields));
        });
    }

    /** No message quotes a command, which may hold a key. */
    private static List<Command> commands(Settings event) {
        List<Command> commands = new ArrayList<>();
        for (String text : event.texts("commands")) {
            Matcher parts = COMMAND.matcher(text);
            String digits =
                    parts.matches() ? Objects.toString(parts.group(2), "").replaceAll("\\s", "") : "?";
            if (digits.length() % 2 != 0
                    || digits.length() > 2 * MOST_DATA_OCTETS
                    || Integer.parseInt(parts.group(1)) > 0xFFFF) {
                throw event.error(
                        "commands",
                        "entry " + (commands.size() + 1) + " must be a command's number, then up to " + MOST_DATA_OCTETS
                                + " octets of data in hex, such as \"9 00 01\"");
            }
            commands.add(Command.request(
                    Integer.parseInt(parts.group(1)), HexFormat.of().parseHex(digits)));
        }
        if (commands.isEmpty() || commands.size() > MOST_COMMANDS) {
            throw event.error(
                    "commands", "must list 1 to " + MOST_COMMANDS + " commands, such as [\"0\", \"9 00 01\"]");
        }
        return commands;
    }
}
