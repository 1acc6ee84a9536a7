package org.fieldwave.runtime.sim.wirelesshart;

import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.fieldwave.runtime.sim.world.Settings;
import org.fieldwave.runtime.sim.world.Station;
import org.fieldwave.runtime.sim.world.World;
import org.fieldwave.upper.wirelesshart.command.Codes;
import org.fieldwave.upper.wirelesshart.device.FieldDevice;
import org.fieldwave.upper.wirelesshart.device.Instrument;
import org.fieldwave.upper.wirelesshart.device.WiredLoop;
import org.fieldwave.upper.wirelesshart.port.DeviceNetwork;
import org.fieldwave.upper.wirelesshart.service.BlockPort;

/** The devices' applications as a scenario reaches them: their settings beyond plain publishing, and what runs now. */
final class Applications {
    private static final long SHORTEST_PERIOD_NS = 250_000_000;
    private static final double WAVE_PERIOD_NS = 600e9;
    private static final long HOUR_NS = 3_600_000_000_000L;

    /**
     * Something that has a HART address.
     *
     * @param station where its wires end: its own, or its adapter's
     */
    record Addressee(String tag, long uniqueId, Station station) {}

    /** A device that has power, and the loop on which its maintenance port lies. */
    record Running(FieldDevice device, WiredLoop wire) {}

    private final World world;
    private final Map<String, Addressee> byTag = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    private final Map<Station, Running> running = new HashMap<>();
    private final Set<Station> devices = new HashSet<>();

    Applications(World world) {
        this.world = world;
    }

    /** Returns false if the tag is taken. */
    boolean name(String tag, long uniqueId, Station station) {
        return byTag.putIfAbsent(tag, new Addressee(tag, uniqueId, station)) == null;
    }

    Addressee addressee(Settings table, String key) {
        String tag = table.text(key);
        return Optional.ofNullable(byTag.get(tag))
                .orElseThrow(() -> table.error(key, "there is no gateway, device or sub-device called '" + tag + "'"));
    }

    /** The device or adapter that a key names. */
    Station device(Settings table, String key) {
        Station station = world.station(table, key);
        if (!devices.contains(station)) {
            throw table.error(key, "'" + station.name() + "' is not a field device or an adapter");
        }
        return station;
    }

    Optional<Running> running(Station station) {
        return Optional.ofNullable(running.get(station));
    }

    /** Reads a device's triggers, events and block port, and has it started at each power-up. */
    void add(Station station, Instrument instrument, Supplier<Running> boot) {
        Settings settings = station.settings();
        Codes.Trigger trigger = settings.choice("trigger", Codes.Trigger.CONTINUOUS);
        if (trigger != Codes.Trigger.CONTINUOUS) {
            double lowest = trigger == Codes.Trigger.WINDOW ? 0 : -Float.MAX_VALUE;
            instrument.publishesOn(
                    trigger,
                    trigger == Codes.Trigger.ON_CHANGE ? 0 : settings.number("trigger_level", lowest, Float.MAX_VALUE),
                    Duration.ofNanos(settings.periodNs("longest_period", SHORTEST_PERIOD_NS, HOUR_NS)));
        }
        if (settings.flag("events", false)) {
            instrument.reportsEvents();
        }
        if (settings.has("block_octets")) {
            int octets = settings.integer("block_octets", 0, BlockPort.MAX_BLOCK_OCTETS);
            instrument.transfersBlocks(
                    0,
                    new BlockPort(
                            () -> sawtooth(octets),
                            block -> world.note(station.name() + " took a block of " + block.length + " octets")));
        }
        name(station.name(), Plant.uniqueId(station), station);
        devices.add(station);
        station.onPowerUp(() -> {
            running.put(station, boot.get());
            station.onPowerLoss(() -> running.remove(station));
        });
    }

    /** A field device, whose maintenance port has a wire to itself. */
    void addFieldDevice(Station station, Instrument instrument, Supplier<DeviceNetwork> network) {
        add(station, instrument, () -> {
            FieldDevice device = FieldDevice.start(station, network.get(), instrument);
            return new Running(device, new WiredLoop(station, List.of(device.maintenancePort())));
        });
    }

    /** A process that swings between 10 and 90 in ten minutes. */
    static double wave(Station station) {
        return 50 + 40 * Math.sin(2 * Math.PI * station.nowNs() / WAVE_PERIOD_NS);
    }

    /** What simulated blocks hold. */
    static byte[] sawtooth(int octets) {
        byte[] block = new byte[octets];
        for (int n = 0; n < octets; n++) {
            block[n] = (byte) n;
        }
        return block;
    }
}
