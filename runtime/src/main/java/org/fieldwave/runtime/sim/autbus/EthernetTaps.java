package org.fieldwave.runtime.sim.autbus;

import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import org.fieldwave.runtime.sim.world.Settings;
import org.fieldwave.runtime.sim.world.World;
import org.fieldwave.runtime.tap.TapDevice;

/** Joins the Ethernet port of each node that has a {@code tap} to a TAP device of this machine. */
final class EthernetTaps {
    private EthernetTaps() {}

    static void install(Bus bus) {
        Set<String> names = new HashSet<>();
        for (Device device : bus.devices()) {
            Settings own = device.station().settings();
            if (own.has("tap")) {
                String name = own.text("tap");
                if (!TapDevice.NAME.matcher(name).matches() || !names.add(name)) {
                    throw own.error("tap", "must be a name of this node's own, of up to 15 letters, digits and _ . -");
                }
                if (device.isHere()) {
                    connect(bus.world(), device, name);
                }
            }
        }
    }

    /** The machine's programs keep the wall clock's time, so a run that does not leaves them out. */
    private static void connect(World world, Device device, String name) {
        if (!world.options().realtime() && !world.isLive()) {
            world.loop().at(0, () -> device.note("the TAP device " + name + " is made only with --realtime"));
            return;
        }
        world.onStart(() -> {
            TapDevice tap = TapDevice.open(name);
            device.onEthernet(frame -> {
                if (world.ledger().isOpen()) {
                    tap.send(frame);
                }
            });
            // What finds no room here waits in the kernel's queue.
            device.onFrame(_ -> {
                while (device.bridge().canSend()) {
                    Optional<byte[]> frame = tap.poll();
                    if (frame.isEmpty()) {
                        return;
                    }
                    device.bridge().send(frame.get());
                }
            });
            return tap;
        });
    }
}
