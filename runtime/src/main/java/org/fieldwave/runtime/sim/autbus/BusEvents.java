package org.fieldwave.runtime.sim.autbus;

import java.util.BitSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.fieldwave.dsp.autbus.WorkingMode;
import org.fieldwave.mac.autbus.frame.NodeId;
import org.fieldwave.mac.autbus.frame.ServiceType;
import org.fieldwave.mac.autbus.link.ManagementNode;
import org.fieldwave.mac.autbus.link.TerminalNode;
import org.fieldwave.mac.autbus.manager.Manager;
import org.fieldwave.mac.autbus.plan.Channel;
import org.fieldwave.mac.autbus.plan.ChannelRequest;
import org.fieldwave.mac.autbus.type.Outcome;
import org.fieldwave.mac.wire.Octets;
import org.fieldwave.runtime.sim.autbus.wire.Backbone;
import org.fieldwave.runtime.sim.world.Settings;
import org.fieldwave.runtime.sim.world.World;
import org.fieldwave.upper.autbus.layer.ApplicationLayer;
import org.fieldwave.upper.autbus.message.NetworkId;
import org.fieldwave.upper.autbus.message.Result;

/** The actions that an {@code [[event]]} can take on a bus. What they find out is told to the user. */
final class BusEvents {
    private static final int DEFAULT_SERVICE_TYPE = 0xE0;

    private final Bus bus;
    private final World world;
    private final Backbone backbone;

    BusEvents(Bus bus, Backbone backbone) {
        this.bus = bus;
        this.backbone = backbone;
        world = bus.world();
    }

    /** The keys that describe a channel, as a request to whichever node is to listen. Without octets: all that is free. */
    static IntFunction<ChannelRequest> readRequest(Bus bus, Settings table, int serviceType) {
        int octets = table.integer("octets", 1, ChannelRequest.MAX_OCTETS, ChannelRequest.ALL_THAT_IS_FREE);
        long periodUs = table.periodNs("period", 1000, bus.config().cycleNs()) / 1000;
        if (periodUs > ChannelRequest.MAX_PERIOD_US) {
            throw table.error("period", "must be 65 ms at most");
        }
        Optional<WorkingMode> mode = bus.mode(table, "mode");
        int uses = table.integer("uses", 1, Channel.MAX_USES, 0);
        return node -> new ChannelRequest(serviceType, node, octets, (int) periodUs, mode, uses);
    }

    void define() {
        world.defineAction("cut", event -> {
            double atM = event.number("position", 0, Backbone.MAX_METRES);
            return () -> backbone.cut(atM);
        });
        world.defineAction("mend", _ -> backbone::mend);
        world.defineAction("leave", event -> onTerminal(event, TerminalNode::leave));
        world.defineAction("join", event -> onTerminal(event, TerminalNode::restart));
        world.defineAction("dismiss", this::dismiss);
        world.defineAction("query", this::query);
        world.defineAction(
                "synchronize",
                event -> onJoined(
                        event,
                        (device, layers) ->
                                layers.time().synchronize(status -> device.note("synchronized: " + status))));
        world.defineAction("read", this::read);
        world.defineAction("write", this::write);
        world.defineAction("move", this::move);
        world.defineAction("establish", this::establish);
        world.defineAction("release", event -> {
            int type = serviceTypeOf(event);
            return onJoined(
                    event,
                    (device, layers) -> device.note(
                            "released its channel: " + layers.resources().release(type)));
        });
        world.defineAction("group", this::group);
    }

    private Runnable dismiss(Settings event) {
        boolean restart = event.flag("restart", false);
        return fromManager(
                event,
                (device, controller) ->
                        device.note("dismissed: " + managerOf(controller).dismiss(nodeIdOf(device), restart)));
    }

    private Runnable query(Settings event) {
        return fromManager(event, (device, controller) -> {
            managerOf(controller).query(nodeIdOf(device), outcome -> tell(device, "status", Result.from(outcome)));
            controller.time().query(device.id(), result -> tell(device, "clock", result));
            controller.resources().read(device.id(), result -> tell(device, "channels", result));
            controller
                    .addressing()
                    .queryIp(
                            device.id(),
                            result -> result.value().ifPresent(entry -> device.note("addresses: " + entry)));
        });
    }

    private Runnable read(Settings event) {
        int index = event.integer("index", 0, 0xFFFF);
        return fromManager(
                event,
                (device, controller) -> controller.readParameter(
                        device.id(),
                        index,
                        result -> tell(
                                device,
                                parameter(index),
                                result.read(octets -> Optional.of(HexFormat.of().formatHex(octets))))));
    }

    private Runnable write(Settings event) {
        int index = event.integer("index", 0, 0xFFFF);
        String value = event.text("value");
        if (!value.matches("(\\p{XDigit}{2}){1,256}")) {
            throw event.error("value", "must be octets in hex, such as \"0f\"");
        }
        return fromManager(
                event,
                (device, controller) -> controller.writeParameter(
                        device.id(),
                        index,
                        HexFormat.of().parseHex(value),
                        status -> device.note(parameter(index) + " written: " + status)));
    }

    private Runnable move(Settings event) {
        int domain = event.integer("domain", NetworkId.NO_DOMAIN, NetworkId.LAST_DOMAIN);
        return fromManager(
                event,
                (device, controller) -> controller
                        .addressing()
                        .setId(
                                device.id(),
                                new NetworkId(domain, device.id().module(), 0),
                                status -> device.note("moved to domain " + domain + ": " + status)));
    }

    private Runnable establish(Settings event) {
        ChannelRequest request = readRequest(bus, event, serviceTypeOf(event)).apply(NodeId.BROADCAST);
        Function<Channel, String> size =
                channel -> channel.octetsPerCycle(bus.config().cycleFrames()) + " octets a cycle";
        return onJoined(
                event,
                (device, layers) ->
                        layers.resources().apply(request, outcome -> note(device, "channel", outcome, size)));
    }

    private Runnable group(Settings event) {
        List<Device> members = event.texts("members").stream()
                .map(name -> bus.deviceOf(world.station(event, "members", name)))
                .toList();
        return onJoined(event, (device, layers) -> {
            BitSet ids = new BitSet();
            members.forEach(member -> ids.set(nodeIdOf(member)));
            layers.link()
                    .channels()
                    .requestGroup(ids, outcome -> note(device, "group", outcome, address -> "address " + address));
        });
    }

    private static <T> void note(Device device, String wanted, Outcome<T> outcome, Function<T, String> describe) {
        String granted =
                outcome.result().map(result -> ", " + describe.apply(result)).orElse("");
        device.note("applied for a " + wanted + ": " + outcome.status() + granted);
    }

    private Runnable onTerminal(Settings event, Consumer<TerminalNode> action) {
        Device device = bus.device(event, "node");
        if (device.manages()) {
            throw event.error("node", "must be a terminal node");
        }
        return () -> device.running().ifPresent(layers -> action.accept((TerminalNode) layers.link()));
    }

    private Runnable onJoined(Settings event, BiConsumer<Device, ApplicationLayer> action) {
        Device device = bus.device(event, "node");
        return () -> device.joined()
                .ifPresentOrElse(layers -> action.accept(device, layers), () -> device.note("is not on the bus"));
    }

    private Runnable fromManager(Settings event, BiConsumer<Device, ApplicationLayer> action) {
        Device device = bus.device(event, "node");
        return () -> bus.controller()
                .ifPresentOrElse(
                        controller -> action.accept(device, controller),
                        () -> device.note("no management node is running"));
    }

    private static int serviceTypeOf(Settings event) {
        return event.integer("service_type", ServiceType.FIRST, ServiceType.LAST, DEFAULT_SERVICE_TYPE);
    }

    private static Manager managerOf(ApplicationLayer controller) {
        return ((ManagementNode) controller.link()).manager().orElseThrow();
    }

    private static int nodeIdOf(Device device) {
        return device.joined().map(layers -> layers.link().nodeId()).orElse(NodeId.UNASSIGNED);
    }

    private static String parameter(int index) {
        return "parameter 0x" + Octets.hex(index, 2);
    }

    private static void tell(Device device, String what, Result<?> result) {
        device.note(what + ": "
                + result.value().map(Object::toString).orElse(result.status().name()));
    }
}
