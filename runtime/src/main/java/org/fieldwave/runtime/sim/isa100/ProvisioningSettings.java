package org.fieldwave.runtime.sim.isa100;

import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.fieldwave.mac.isa100.frame.LinkSeal;
import org.fieldwave.mac.isa100.table.HopPattern;
import org.fieldwave.mac.security.Key;
import org.fieldwave.runtime.sim.world.Settings;
import org.fieldwave.runtime.sim.world.Station;
import org.fieldwave.runtime.sim.world.World;
import org.fieldwave.upper.isa100.manager.Provisioner;
import org.fieldwave.upper.isa100.node.ProvisioningObject;
import org.fieldwave.upper.isa100.object.Provisioning;
import org.fieldwave.upper.isa100.packet.Party;
import org.fieldwave.upper.store.StateStore;

/** Which devices start blank, what the factory gave them, and what the provisioners are to write. */
final class ProvisioningSettings {
    private static final String KEY = "provisioning_key";
    private static final String PROVISIONED = "provisioned";

    private final World world;
    private final SubnetSettings subnet;
    private final Settings table;
    private final Key commonKey;

    ProvisioningSettings(World world, SubnetSettings subnet) {
        this.world = world;
        this.subnet = subnet;
        table = world.scenario().table("isa100");
        commonKey = key(table, LinkSeal.GLOBAL_KEY);
    }

    /** Gives the device's provisioning object at each power-up. */
    Supplier<ProvisioningObject> objectOf(Station device) {
        if (!isBlank(device)) {
            Provisioning given = subnet.heldBy(device);
            return () -> ProvisioningObject.holding(given);
        }
        if (world.stations(Isa100Stack.PROVISIONER).isEmpty()) {
            throw device.settings()
                    .error(
                            PROVISIONED,
                            "nothing could provision it; add a node with the role '" + Isa100Stack.PROVISIONER + "'");
        }
        if (device.settings().has("join_key")) {
            throw device.settings()
                    .error(
                            "join_key",
                            "a device that is not provisioned has none; it is given the one that the manager expects");
        }
        Provisioning factory = factory(key(device.settings(), commonKey));
        Supplier<StateStore> store = world.newStore(device.name());
        return () -> ProvisioningObject.open(store.get(), factory);
    }

    Provisioner.Plan planOf(Station provisioner) {
        if (subnet.plan.subnet() == Provisioning.DEFAULT_SUBNET) {
            throw table.error("subnet_id", "1 is the provisioner's subnet; choose another");
        }
        if (world.isLive() && world.isHere(provisioner) && commonKey.equals(LinkSeal.GLOBAL_KEY)) {
            world.options()
                    .notes()
                    .accept(
                            "provisioning is under the global key, so anybody in range can learn the join key; set isa100."
                                    + KEY);
        }
        Map<Long, Provisioner.Order> orders = world.stations().stream()
                .filter(ProvisioningSettings::isBlank)
                .collect(Collectors.toMap(
                        subnet::eui64,
                        device -> new Provisioner.Order(device.name(), addressOf(device), subnet.expectedOf(device))));
        return new Provisioner.Plan(
                addressOf(provisioner), subnet.plan.common().timeslot(), factory(commonKey), orders);
    }

    private static boolean isBlank(Station station) {
        return Isa100Stack.isFieldDevice(station) && !station.settings().flag(PROVISIONED, true);
    }

    /** All provisioners use one subnet, so each station has an address of its own there. */
    private static int addressOf(Station station) {
        return Party.FIRST_NODE_ADDRESS + station.index();
    }

    private Provisioning factory(Key key) {
        return new Provisioning(Provisioning.DEFAULT_SUBNET, HopPattern.mapOf(subnet.channels()), key);
    }

    private static Key key(Settings settings, Key otherwise) {
        return settings.has(KEY) ? settings.parsed(KEY, Key::parse) : otherwise;
    }
}
