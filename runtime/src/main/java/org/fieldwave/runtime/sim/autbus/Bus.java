package org.fieldwave.runtime.sim.autbus;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.Collectors;
import org.fieldwave.dsp.InputException;
import org.fieldwave.dsp.autbus.TransmitMode;
import org.fieldwave.dsp.autbus.WorkingMode;
import org.fieldwave.mac.autbus.frame.NodeId;
import org.fieldwave.mac.autbus.manager.BusPlan;
import org.fieldwave.mac.autbus.plan.BusConfig;
import org.fieldwave.runtime.sim.world.Settings;
import org.fieldwave.runtime.sim.world.Station;
import org.fieldwave.runtime.sim.world.World;
import org.fieldwave.upper.autbus.layer.ApplicationLayer;
import org.fieldwave.upper.autbus.message.NetworkId;

/** The devices and groups of a scenario, and the configuration that its management node starts with. */
final class Bus {
    /**
     * A device or a group, as something to send to.
     *
     * @param address on the data link layer, if the management node is configured with it
     */
    record Target(NetworkId id, OptionalInt address, List<Device> devices) {
        /** A device's id may be changed while the bus runs. */
        NetworkId currentId() {
            return isGroup() || id.equals(NetworkId.MANAGEMENT)
                    ? id
                    : devices.getFirst().id();
        }

        boolean isGroup() {
            return id.commonAddress().isPresent();
        }

        /** Where arrivals are counted: at a group's first member, or at whichever management node is running. */
        List<Device> accountants() {
            return isGroup() ? devices.subList(0, 1) : devices;
        }

        /** A simulated user offers nothing to a device that is not there.  */
        boolean isReachable() {
            return accountants().stream().anyMatch(Device::isReady);
        }
    }

    private static final int DEFAULT_SPARE_SYMBOLS = 16;

    private final World world;
    private final BusConfig config;
    private final List<Device> devices = new ArrayList<>();
    private final List<Device> configured = new ArrayList<>();
    private final Map<String, Target> groups = new LinkedHashMap<>();

    Bus(World world, Settings settings) {
        this.world = world;
        WorkingMode lower =
                settings.has("lower_mode") ? settings.parsed("lower_mode", WorkingMode::parse) : WorkingMode.B1;
        config = BusConfig.of(
                lower,
                readMode(settings, "upper_mode", lower.transmitMode()).orElse(lower),
                settings.integer(
                        "downlink_symbols",
                        BusConfig.MIN_DOWNLINK_SYMBOLS,
                        BusConfig.MAX_DOWNLINK_SYMBOLS,
                        2 << lower.transmitMode().number()),
                settings.integer("cycle_frames", 1, BusConfig.MAX_CYCLE_FRAMES, BusConfig.MAX_CYCLE_FRAMES));
        world.stations().forEach(station -> devices.add(new Device(world, station, settings)));
        if (managers().isEmpty()) {
            throw world.scenario().error("node", "one node must have the role '" + AutbusStack.MANAGER + "'");
        }
        configured.add(managers().getFirst());
        devices.stream()
                .filter(device -> !device.manages() && !device.isStranger())
                .forEach(configured::add);
        settings.tables("group").forEach(this::readGroup);
    }

    World world() {
        return world;
    }

    BusConfig config() {
        return config;
    }

    List<Device> devices() {
        return devices;
    }

    /** More than one is a mistake that a bus must survive, or a standby. */
    List<Device> managers() {
        return devices.stream().filter(Device::manages).toList();
    }

    /** The application layer of the management node that is running the bus. */
    Optional<ApplicationLayer> controller() {
        return managers().stream().flatMap(device -> device.joined().stream()).findFirst();
    }

    Device device(Settings table, String key) {
        return deviceOf(world.station(table, key));
    }

    Device deviceOf(Station station) {
        return devices.get(station.index());
    }

    /** The group or node that a key names; without the key, the management node. */
    Target target(Settings table, String key) {
        Target group = groups.get(table.text(key, "").toLowerCase(Locale.ROOT));
        return group != null
                ? group
                : targetOf(table.has(key) ? device(table, key) : managers().getFirst());
    }

    Target targetOf(Device device) {
        if (device.manages()) {
            return new Target(NetworkId.MANAGEMENT, OptionalInt.of(NodeId.MANAGER), managers());
        }
        int id = configured.indexOf(device);
        return new Target(device.id(), id < 0 ? OptionalInt.empty() : OptionalInt.of(id), List.of(device));
    }

    /** A working mode that must be of this bus's transmit mode. */
    Optional<WorkingMode> mode(Settings table, String key) {
        return readMode(table, key, config.transmitMode());
    }

    BusPlan plan(Settings settings, List<CyclicData> cyclic) {
        BusPlan plan = new BusPlan(
                config,
                mode(settings, "default_channel_mode")
                        .orElse(BusConfig.sturdiestSingleSymbolMode(config.transmitMode())),
                settings.integer("spare_symbols", 0, 2 * config.cycleSymbols(), DEFAULT_SPARE_SYMBOLS),
                configured.stream()
                        .map(device -> new BusPlan.Member(
                                device.mac(),
                                cyclic.stream()
                                        .flatMap(data -> data.configuredFor(device).stream())
                                        .toList()))
                        .toList(),
                groups.values().stream()
                        .map(group -> group.devices.stream()
                                .map(member -> targetOf(member).address.orElseThrow())
                                .collect(Collectors.toSet()))
                        .toList(),
                settings.flag("admit_strangers", true));
        try {
            plan.requireRoom();
        } catch (InputException e) {
            throw world.scenario().error("node", String.valueOf(e.getMessage()));
        }
        return plan;
    }

    private void readGroup(Settings table) {
        String name = table.text("name").toLowerCase(Locale.ROOT);
        if (world.find(name).isPresent() || groups.containsKey(name)) {
            throw table.error("name", "there is a node or group called '" + name + "' already");
        }
        if (groups.size() == NodeId.MAX_GROUPS) {
            throw table.error("name", "a bus has " + NodeId.MAX_GROUPS + " groups at most");
        }
        List<Device> members = table.texts("members").stream()
                .map(each -> deviceOf(world.station(table, "members", each)))
                .distinct()
                .toList();
        if (members.isEmpty()
                || members.stream().anyMatch(member -> targetOf(member).address.isEmpty())) {
            throw table.error("members", "must list one or more nodes, none of them with access = \"random\"");
        }
        groups.put(
                name,
                new Target(
                        NetworkId.ofGroup(NetworkId.ALL_DOMAINS, groups.size()),
                        OptionalInt.of(NodeId.ofGroup(groups.size())),
                        members));
    }

    private static Optional<WorkingMode> readMode(Settings table, String key, TransmitMode transmitMode) {
        Optional<WorkingMode> mode =
                table.has(key) ? Optional.of(table.parsed(key, WorkingMode::parse)) : Optional.empty();
        if (mode.isPresent() && mode.get().transmitMode() != transmitMode) {
            throw table.error(
                    key,
                    "lower_mode puts the bus in transmit mode " + transmitMode.number() + ", whose working modes are "
                            + WorkingMode.of(transmitMode));
        }
        return mode;
    }
}
