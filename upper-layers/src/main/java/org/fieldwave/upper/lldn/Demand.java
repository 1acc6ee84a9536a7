package org.fieldwave.upper.lldn;

import java.util.List;
import java.util.OptionalInt;
import org.fieldwave.mac.lldn.frame.Identity;
import org.fieldwave.mac.lldn.frame.ShortFrame;
import org.fieldwave.mac.node.Transceiver;

/**
 * What one device, or one group that shares its slots, needs of the network. A group's devices are of one kind.
 *
 * @param sharedSlots the length of the group's slot; empty for a device with a slot of its own
 * @param channel empty to leave it to the planner
 */
public record Demand(List<Applicant> devices, OptionalInt sharedSlots, OptionalInt channel) {
    /** One device. */
    public record Applicant(String name, Identity identity, int shortAddress, int superframesPerReading) {}

    int slots() {
        return sharedSlots.orElse(1);
    }

    boolean isOfSensors() {
        return devices.getFirst().identity().kind() == Identity.Kind.SENSOR;
    }

    /** The time on air of its longest frame. */
    long frameNs(boolean addressed) {
        int valueOctets = devices.stream()
                .mapToInt(device -> device.identity().valueOctets())
                .max()
                .orElseThrow();
        return Transceiver.durationNs(ShortFrame.dataOctets(addressed, valueOctets));
    }
}
