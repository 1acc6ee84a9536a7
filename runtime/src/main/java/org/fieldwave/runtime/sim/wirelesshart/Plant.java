package org.fieldwave.runtime.sim.wirelesshart;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.fieldwave.mac.wirelesshart.frame.Address;
import org.fieldwave.mac.wirelesshart.link.ChannelMap;
import org.fieldwave.mac.wirelesshart.link.LinkLayer;
import org.fieldwave.runtime.sim.air.Air;
import org.fieldwave.runtime.sim.world.JoinKeys;
import org.fieldwave.runtime.sim.world.Settings;
import org.fieldwave.runtime.sim.world.Station;
import org.fieldwave.runtime.sim.world.World;
import org.fieldwave.upper.store.StateStore;
import org.fieldwave.upper.wirelesshart.manager.ManagerConfig;
import org.fieldwave.upper.wirelesshart.network.Backbone;
import org.fieldwave.upper.wirelesshart.node.DeviceNode;
import org.fieldwave.upper.wirelesshart.node.Provisioning;

/** What the nodes of one scenario share: the {@code [wirelesshart]} table, the air and the backbone. */
final class Plant {
    /** A made-up expanded device type. The device id is the node's place in the scenario. */
    private static final long DEVICE_TYPE = 0x3FF0;

    private static final long SHORTEST_KEY_LIFETIME_NS = 60_000_000_000L;

    final World world;
    final Air air;
    final Applications applications;
    final Backbone backbone = new Backbone();
    final int networkId;
    final ChannelMap channels;

    private final Settings settings;
    private final JoinKeys joinKeys;
    private final List<LongSupplier> rejectedFrames = new ArrayList<>();

    Plant(World world) {
        this.world = world;
        air = Air.of(world);
        applications = new Applications(world);
        world.ledger()
                .addFigure(
                        "frames_rejected",
                        () -> rejectedFrames.stream()
                                .mapToLong(LongSupplier::getAsLong)
                                .sum());
        settings = world.scenario().table("wirelesshart");
        networkId = settings.integer("network_id", 0, 0xFFFF, 1);
        List<Integer> listed = settings.integers("channels", 11, 25);
        channels = settings.has("channels") ? ChannelMap.of(listed) : ChannelMap.ALL;
        if (!channels.isValid()) {
            throw settings.error("channels", "must list at least one channel");
        }
        air.useOnly(Arrays.stream(channels.channels()).boxed().toList());
        joinKeys = new JoinKeys(world, "wirelesshart", JoinKeys.EXAMPLE);
    }

    static long uniqueId(Station station) {
        return DEVICE_TYPE << 24 | (station.index() + 1);
    }

    ManagerConfig managerConfig(int devices, Set<Long> handhelds) {
        long periodNs =
                settings.durationNs("management_period", ManagerConfig.managementSlotsFor(devices) * LinkLayer.SLOT_NS);
        if (periodNs % LinkLayer.SLOT_NS != 0
                || !ManagerConfig.isPeriod(periodNs / LinkLayer.SLOT_NS)
                || periodNs > 8e9) {
            throw settings.error("management_period", "must be 250ms, 500ms, 1s, 2s, 4s or 8s");
        }
        Optional<Duration> keyLifetime = Optional.of(settings.periodNs("key_lifetime", SHORTEST_KEY_LIFETIME_NS, 0))
                .filter(ns -> ns > 0)
                .map(Duration::ofNanos);
        return new ManagerConfig(
                networkId,
                channels,
                joinKeys.expected(Plant::uniqueId),
                (int) (periodNs / LinkLayer.SLOT_NS),
                keyLifetime,
                handhelds);
    }

    /** Reads a device's network settings, and returns how to make its network side at each power-up. */
    Supplier<DeviceNode> deviceNode(Station station) {
        Provisioning provisioning = new Provisioning(
                station.settings().integer("network_id", 0, 0xFFFF, networkId),
                joinKeys.heldBy(station),
                // A device asks to join less than once a second, so even without a store its counter never repeats.
                world.isLive() ? world.utc().getEpochSecond() : 0);
        Supplier<StateStore> store = world.newStore(station.name());
        boolean onBattery = station.settings().flag("battery", false);
        world.census().expect(station);
        return () -> {
            DeviceNode node = new DeviceNode(
                    station,
                    air.newTransceiver(station),
                    new DeviceNode.Config(
                            Address.eui64(uniqueId(station)), provisioning, channels, store.get(), onBattery));
            countRejectedFrames(node::rejectedFrames);
            world.census().follow(station, node::isOnline, node::networkNs);
            return node;
        };
    }

    /** Adds a node's count to the summary's. */
    void countRejectedFrames(LongSupplier count) {
        rejectedFrames.add(count);
    }
}
