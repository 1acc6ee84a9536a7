package org.fieldwave.runtime.sim.autbus;

import java.util.Optional;
import org.fieldwave.mac.autbus.type.DataType;
import org.fieldwave.runtime.sim.world.World;
import org.fieldwave.upper.autbus.layer.ApplicationLayer;
import org.fieldwave.upper.autbus.layer.Urgency;
import org.fieldwave.upper.autbus.message.Operation;
import org.fieldwave.upper.gateway.ProcessValue;

/** The gateway's way to a device's output: a confirmed acyclic write, whose success is posted as a value. */
final class Setpoints {
    private static final int FIRST_DATA_ID = 0x8000;

    private Setpoints() {}

    static void install(Bus bus) {
        World world = bus.world();
        for (Device device : bus.devices()) {
            device.onBoot(layers -> layers.data().area().define(dataIdOf(device), new byte[Double.BYTES], _ -> {}));
        }
        world.gateway().sendSetpointsBy((name, value) -> {
            Optional<Device> device =
                    world.find(name).map(bus::deviceOf).filter(each -> !each.manages() && each.isReady());
            Optional<ApplicationLayer> controller = bus.controller().filter(_ -> device.isPresent());
            controller.ifPresent(layers -> write(world, layers, device.orElseThrow(), value));
            return controller.isPresent();
        });
    }

    private static void write(World world, ApplicationLayer controller, Device device, double value) {
        byte[] body = DataType.UINT64.encode(Double.doubleToLongBits(value));
        controller.data().call(true, Urgency.ACYCLIC, device.id(), Operation.WRITE, dataIdOf(device), body, result -> {
            if (world.ledger().isOpen()) {
                world.gateway()
                        .post(new ProcessValue(
                                device.station().name(),
                                "setpoint",
                                value,
                                "",
                                result.value().isPresent(),
                                world.loop().nowNs()));
            }
        });
    }

    private static int dataIdOf(Device device) {
        return FIRST_DATA_ID + device.station().index();
    }
}
