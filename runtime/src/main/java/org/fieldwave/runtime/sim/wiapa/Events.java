package org.fieldwave.runtime.sim.wiapa;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import org.fieldwave.mac.dissect.Fields;
import org.fieldwave.mac.wire.layout.Bytes;
import org.fieldwave.runtime.sim.world.Settings;
import org.fieldwave.runtime.sim.world.Station;
import org.fieldwave.runtime.sim.world.World;
import org.fieldwave.upper.wiapa.node.ClusterHead;
import org.fieldwave.upper.wiapa.node.Device;
import org.fieldwave.upper.wiapa.node.DeviceSpec;
import org.fieldwave.upper.wiapa.node.Maintenance;
import org.fieldwave.upper.wiapa.packet.Attribute;
import org.fieldwave.upper.wiapa.packet.ObjectKind;

/** The actions that WIA-PA adds to a scenario's {@code [[event]]} tables. */
final class Events {
    private static final int MAX_FIRMWARE_OCTETS = 1 << 20;

    private final World world;
    private final Plant plant;
    private final Nodes nodes;

    private record Target(String tag, int object, Attribute attribute) {}

    Events(World world, Plant plant, Nodes nodes) {
        this.world = world;
        this.plant = plant;
        this.nodes = nodes;
    }

    void define() {
        world.defineAction("leave", event -> {
            Station station = device(event);
            return () -> nodes.device(station).ifPresent(Device::leave);
        });
        world.defineAction("dismiss", event -> {
            String tag = device(event).name();
            return () -> nodes.gateway().ifPresent(gateway -> gateway.dismiss(tag));
        });
        world.defineAction("read", event -> {
            Target target = target(event);
            return by(event, tool -> tool.read(target.tag, target.object, target.attribute));
        });
        world.defineAction("write", this::write);
        world.defineAction("firmware", this::firmware);
    }

    private Runnable write(Settings event) {
        Target target = target(event);
        Bytes data = target.attribute
                .format()
                .encode(event.number("value", -1e12, 1e12))
                .orElseThrow(() ->
                        event.error("value", "is not a value that " + Fields.label(target.attribute) + " can hold"));
        return by(event, tool -> tool.write(target.tag, target.object, target.attribute, data));
    }

    /** The image is random octets, since no device runs it. */
    private Runnable firmware(Settings event) {
        String tag = device(event).name();
        int version = event.integer("version", 0, Integer.MAX_VALUE);
        int octets = event.integer("octets", 1, MAX_FIRMWARE_OCTETS, 4096);
        SplittableRandom random = world.newRandom();
        return () -> nodes.gateway().ifPresent(gateway -> {
            byte[] image = new byte[octets];
            random.nextBytes(image);
            gateway.updateFirmware(tag, version, image);
        });
    }

    /** From the gateway, or from the handheld that {@code by} names. */
    private Runnable by(Settings event, Consumer<Maintenance> work) {
        Station station = event.has("by") ? world.station(event, "by") : world.only(Plant.GATEWAY);
        if (!List.of(Plant.GATEWAY, Plant.HANDHELD).contains(station.role())) {
            throw event.error("by", "must name a handheld or the gateway");
        }
        return () -> nodes.maintenanceFrom(station).ifPresent(work);
    }

    private Target target(Settings event) {
        Station station = device(event);
        DeviceSpec spec = Objects.requireNonNull(plant.specs().get(station));
        Map<String, Integer> objects = new LinkedHashMap<>(Map.of("device", 0));
        spec.objects().forEach(object -> objects.put(object.name(), object.id()));
        for (int number = 1; spec.routes() && number <= ClusterHead.MAX_AGGREGATORS; number++) {
            objects.put("aggregator" + number, ObjectKind.AGGREGATION.id(number));
        }
        int object = event.has("object") ? objects.getOrDefault(event.oneOf("object", objects.keySet()), 0) : 0;
        List<Attribute> attributes = Attribute.of(ObjectKind.of(object));
        List<String> names = attributes.stream().map(Fields::label).toList();
        return new Target(station.name(), object, attributes.get(names.indexOf(event.oneOf("attribute", names))));
    }

    private Station device(Settings event) {
        Station station = world.station(event, "node");
        if (station.role().equals(Plant.GATEWAY)) {
            throw event.error("node", "must name a device, not the gateway");
        }
        return station;
    }
}
