package org.fieldwave.runtime.sim.wirelesshart;

import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.fieldwave.runtime.sim.world.Settings;
import org.fieldwave.runtime.sim.world.Station;
import org.fieldwave.upper.wirelesshart.device.Adapter;
import org.fieldwave.upper.wirelesshart.device.Instrument;
import org.fieldwave.upper.wirelesshart.device.WiredLoop;
import org.fieldwave.upper.wirelesshart.device.WiredSlave;
import org.fieldwave.upper.wirelesshart.node.DeviceNode;
import org.fieldwave.upper.wirelesshart.service.Nameplate;
import org.fieldwave.upper.wirelesshart.service.Profile;
import org.fieldwave.upper.wirelesshart.service.Variable;

/** An adapter with wired devices, each of which measures a slow wave. Their values are not counted in the summary. */
final class SimulatedAdapter {
    private static final long SHORTEST_PERIOD_NS = 1_000_000_000;
    private static final long DEFAULT_PERIOD_NS = 16_000_000_000L;

    /** A made-up expanded device type. The device id is the adapter's, then the polling address. */
    private static final long WIRED_DEVICE_TYPE = 0x3FF1;

    private static final int LONG_TAG_CHARACTERS = 32;

    private SimulatedAdapter() {}

    static void add(Plant plant, Station station) {
        Settings settings = station.settings();
        List<String> tags = settings.texts("sub_devices");
        if (tags.size() > Adapter.MOST_SUB_DEVICES) {
            throw settings.error("sub_devices", "an adapter takes at most " + Adapter.MOST_SUB_DEVICES);
        }
        Duration period = Duration.ofNanos(settings.periodNs("period", SHORTEST_PERIOD_NS, DEFAULT_PERIOD_NS));
        Instrument instrument = Instrument.adapter(Plant.uniqueId(station), station.name());
        List<Nameplate> nameplates = new ArrayList<>();
        for (String tag : tags) {
            int pollingAddress = nameplates.size();
            long uniqueId =
                    WIRED_DEVICE_TYPE << 24 | ((station.index() + 1L) * Adapter.MOST_SUB_DEVICES + pollingAddress);
            if (tag.isBlank()
                    || tag.length() > LONG_TAG_CHARACTERS
                    || !StandardCharsets.ISO_8859_1.newEncoder().canEncode(tag)) {
                throw settings.error("sub_devices", "a tag has 1 to " + LONG_TAG_CHARACTERS + " characters of Latin-1");
            }
            if (plant.world.find(tag).isPresent() || !plant.applications.name(tag, uniqueId, station)) {
                throw settings.error("sub_devices", "the name '" + tag + "' is taken");
            }
            nameplates.add(new Nameplate(uniqueId, tag, Profile.WIRED_DEVICE, pollingAddress));
            instrument.publishesSubDeviceEvery(nameplates.size(), period);
        }
        Variable wave = Variable.of("%", () -> Applications.wave(station)).within(0, 100);
        Supplier<DeviceNode> newNode = plant.deviceNode(station);
        plant.applications.add(station, instrument, () -> {
            WiredLoop loop = new WiredLoop(
                    station,
                    nameplates.stream()
                            .map(each -> WiredSlave.device(station, each, List.of(wave)))
                            .toList());
            return new Applications.Running(Adapter.start(station, newNode.get(), instrument, loop), loop);
        });
    }
}
