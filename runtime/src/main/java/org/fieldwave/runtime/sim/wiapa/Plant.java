package org.fieldwave.runtime.sim.wiapa;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleConsumer;
import java.util.function.DoubleSupplier;
import java.util.function.LongFunction;
import org.fieldwave.mac.security.Key;
import org.fieldwave.mac.wiapa.frame.AssociationRequest;
import org.fieldwave.runtime.sim.world.Flow;
import org.fieldwave.runtime.sim.world.JoinKeys;
import org.fieldwave.runtime.sim.world.Settings;
import org.fieldwave.runtime.sim.world.Station;
import org.fieldwave.runtime.sim.world.World;
import org.fieldwave.upper.wiapa.manager.GatewaySpec;
import org.fieldwave.upper.wiapa.node.ClusterHead;
import org.fieldwave.upper.wiapa.node.DeviceSpec;
import org.fieldwave.upper.wiapa.object.ObjectSpec;
import org.fieldwave.upper.wiapa.packet.ObjectKind;

/** The scenario's devices, and the ramps that stand for their sensors and setpoints. */
final class Plant {
    static final String GATEWAY = "gateway";
    static final String ROUTER = "router";
    static final String REDUNDANT_HEAD = "redundant-head";
    static final String FIELD = "field";
    static final String HANDHELD = "handheld";

    /** Locally administered, so that it is nobody's. */
    private static final long FIRST_EUI64 = 0x0246_5741_0000_0001L;

    /** A beacon's payload starts with its cluster, and Wireshark takes 2 and 3 there for Zigbee IP and Thread. */
    private static final int FIRST_CLUSTER = 101;

    private static final Key EXAMPLE_KEY = Key.parse("000102030405060708090a0b0c0d0e0f");
    private static final long DEFAULT_PERIOD_NS = 4_000_000_000L;
    private static final long MAX_PERIOD_NS = Duration.ofDays(1).toNanos();
    private static final int MAX_OBJECTS = 8;
    private static final int MAX_LABEL = 16;
    /** A narrower range would leave single precision too coarse to tell the ramp's steps apart. */
    private static final int MAX_OFFSET_IN_SPANS = 32;

    /** An output to which the gateway writes a ramp. */
    record Setpoints(String tag, long periodNs, Flow flow) {}

    private record Source(String tag, int object) {}

    private record Ramp(ObjectSpec.Range scale, Flow flow) {}

    private final World world;
    private final NetworkSettings network;
    private final JoinKeys joinKeys;
    private final Map<Station, DeviceSpec> specs = new LinkedHashMap<>();
    private final Map<Source, Ramp> ramps = new HashMap<>();
    private final List<Setpoints> setpoints = new ArrayList<>();
    private final List<GatewaySpec.Subscription> subscriptions = new ArrayList<>();

    Plant(World world, NetworkSettings network) {
        this.world = world;
        this.network = network;
        joinKeys = new JoinKeys(world, "wiapa", EXAMPLE_KEY);
        for (Station station : world.stations()) {
            if (!station.role().equals(GATEWAY)) {
                specs.put(station, readDevice(station));
            }
        }
    }

    static long eui64Of(Station station) {
        return FIRST_EUI64 + station.index();
    }

    Map<Station, DeviceSpec> specs() {
        return specs;
    }

    List<Setpoints> setpoints() {
        return setpoints;
    }

    /** The security manager holds the key that the scenario expects of each device, whatever the device itself was given. */
    GatewaySpec gatewaySpec() {
        LongFunction<Key> expected = joinKeys.expected(Plant::eui64Of);
        List<DeviceSpec> known = specs.values().stream()
                .map(d -> new DeviceSpec(
                        d.tag(), d.eui64(), expected.apply(d.eui64()), d.role(), d.cluster(), false, 0, List.of()))
                .toList();
        return new GatewaySpec(network.hopChannels(), known, network.aggregateOctets(), subscriptions);
    }

    /** Turns a value that reached the gateway back into its place on the ramp. */
    void deliver(String tag, int object, double value) {
        Ramp ramp = ramps.get(new Source(tag, object));
        if (ramp != null) {
            double share = (value - ramp.scale.low()) / (ramp.scale.high() - ramp.scale.low());
            ramp.flow.deliver((int) Math.rint(share * ObjectSpec.FULL_SCALE));
        }
    }

    private DeviceSpec readDevice(Station station) {
        Settings node = station.settings();
        AssociationRequest.Role role =
                switch (station.role()) {
                    case ROUTER -> AssociationRequest.Role.ROUTER;
                    case REDUNDANT_HEAD -> AssociationRequest.Role.REDUNDANT_HEAD;
                    case HANDHELD -> AssociationRequest.Role.HANDHELD;
                    default -> AssociationRequest.Role.FIELD;
                };
        boolean member = role == AssociationRequest.Role.FIELD || role == AssociationRequest.Role.HANDHELD;
        return new DeviceSpec(
                station.name(),
                eui64Of(station),
                joinKeys.heldBy(station),
                role,
                clusterOf(station),
                member && node.flag("guaranteed_slot", role == AssociationRequest.Role.HANDHELD),
                node.integer("battery", 0, 10, 0),
                role == AssociationRequest.Role.FIELD ? readObjects(station) : List.of());
    }

    /** Clusters are numbered as their routers are listed. Redundant heads that name no head take them in turn. */
    private int clusterOf(Station station) {
        List<Station> routers = world.stations(ROUTER);
        Settings node = station.settings();
        if (station.role().equals(ROUTER)) {
            return FIRST_CLUSTER + routers.indexOf(station);
        }
        if (node.has("head")) {
            int place = routers.indexOf(world.station(node, "head"));
            if (place < 0) {
                throw node.error("head", "must name a node whose role is router");
            }
            return FIRST_CLUSTER + place;
        }
        int turn = world.stations(REDUNDANT_HEAD).indexOf(station);
        if (turn >= routers.size()) {
            throw node.error("role", "there are more redundant heads than routers");
        }
        return turn < 0 ? 0 : FIRST_CLUSTER + turn;
    }

    /** A device that lists no objects has one input, described by the node's own keys. */
    private List<ObjectSpec> readObjects(Station station) {
        Settings node = station.settings();
        List<Settings> outputs = node.tables("output");
        List<Settings> inputs = node.tables("input");
        if (inputs.size() + outputs.size() > MAX_OBJECTS) {
            throw node.error(
                    inputs.isEmpty() ? "output" : "input", "a device may have " + MAX_OBJECTS + " objects at most");
        }
        if (inputs.isEmpty() && outputs.isEmpty()) {
            return List.of(readInput(station, node, 1, "pv"));
        }
        List<ObjectSpec> objects = new ArrayList<>();
        for (Settings input : inputs) {
            int number = 1 + objects.size();
            objects.add(readInput(station, input, number, nameOf(input, "pv", number, objects)));
        }
        for (Settings output : outputs) {
            int number = 1 + objects.size() - inputs.size();
            objects.add(readOutput(station, output, number, nameOf(output, "out", number, objects)));
        }
        return objects;
    }

    private ObjectSpec readInput(Station station, Settings table, int number, String name) {
        int id = ObjectKind.ANALOG_INPUT.id(number);
        ObjectSpec.Range scale = range(table, "scale", new ObjectSpec.Range(0, ObjectSpec.FULL_SCALE));
        if (Math.max(-scale.low(), scale.high()) > MAX_OFFSET_IN_SPANS * (scale.high() - scale.low())) {
            throw table.error("scale", "is too narrow for single precision; widen it, or move it nearer to 0");
        }
        Flow flow = world.ledger().newFlow(station);
        ramps.put(new Source(station.name(), id), new Ramp(scale, flow));
        return readObject(table, id, name, scale, flow::send, _ -> {});
    }

    private ObjectSpec readOutput(Station station, Settings table, int number, String name) {
        int id = ObjectKind.ANALOG_OUTPUT.id(number);
        if (table.has("setpoint_period")) {
            if (number > 1 || table.has("subscribe") || table.has("scale")) {
                throw table.error(
                        "setpoint_period", "goes only with a device's first output, and without subscribe or scale");
            }
            Flow flow = world.ledger().newFlow(station);
            long periodNs =
                    table.periodNs("setpoint_period", network.profile().link().superframeNs(), 0);
            setpoints.add(new Setpoints(station.name(), periodNs, flow));
            return readObject(table, id, name, ObjectSpec.Range.ALL, () -> 0, flow::deliverSetpoint);
        }
        if (table.has("subscribe")) {
            Station publisher = world.station(table, "subscribe");
            Settings theirs = publisher.settings();
            if (!publisher.role().equals(FIELD) || (theirs.has("output") && !theirs.has("input"))) {
                throw table.error("subscribe", "must name a field device that has an input");
            }
            subscriptions.add(
                    new GatewaySpec.Subscription(publisher.name(), ObjectKind.ANALOG_INPUT.id(1), station.name(), id));
        }
        return readObject(table, id, name, range(table, "scale", ObjectSpec.Range.ALL), () -> 0, _ -> {});
    }

    private ObjectSpec readObject(
            Settings table,
            int id,
            String name,
            ObjectSpec.Range scale,
            DoubleSupplier sensor,
            DoubleConsumer actuator) {
        long shortestMs = network.profile().minPeriodMs();
        long periodNs = table.durationNs("period", Math.max(DEFAULT_PERIOD_NS, shortestMs * 1_000_000));
        if (periodNs / 1_000_000 < shortestMs || periodNs > MAX_PERIOD_NS) {
            throw table.error(
                    "period", "cannot be scheduled: it must be from one superframe (" + shortestMs + "ms) to a day");
        }
        int aggregator = table.integer("aggregator", 0, ClusterHead.MAX_AGGREGATORS, 1);
        return new ObjectSpec(
                id,
                name,
                label(table, "unit", ""),
                periodNs / 1_000_000,
                network.aggregation() ? aggregator : 0,
                scale,
                range(table, "limits", ObjectSpec.Range.ALL),
                sensor,
                actuator);
    }

    private static String nameOf(Settings table, String stem, int number, List<ObjectSpec> earlier) {
        String name = label(table, "name", number == 1 ? stem : stem + number);
        if (name.isBlank() || earlier.stream().anyMatch(object -> object.name().equalsIgnoreCase(name))) {
            throw table.error("name", "each object of a device needs a name of its own");
        }
        return name;
    }

    private static String label(Settings table, String key, String otherwise) {
        String text = table.text(key, otherwise);
        if (text.length() > MAX_LABEL) {
            throw table.error(key, "may have " + MAX_LABEL + " characters at most");
        }
        return text;
    }

    private static ObjectSpec.Range range(Settings table, String key, ObjectSpec.Range otherwise) {
        if (!table.has(key)) {
            return otherwise;
        }
        List<Double> ends = table.numbers(key, -1e12, 1e12);
        if (ends.size() != 2 || ends.get(1) - ends.get(0) < 1e-12) {
            throw table.error(key, "must be [low, high], with low under high");
        }
        return new ObjectSpec.Range(ends.get(0), ends.get(1));
    }
}
